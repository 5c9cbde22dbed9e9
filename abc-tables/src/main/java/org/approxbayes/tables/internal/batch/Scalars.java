package org.approxbayes.tables.internal.batch;

import java.nio.ByteBuffer;

/** Numbers of the widths that binary formats use, in the buffer's byte order. */
public final class Scalars {
    private Scalars() {}

    /** Of 1, 2, 4 or 8 bytes. One of 8 without a sign comes with the bits of a long. */
    public static long integer(ByteBuffer data, int at, int bytes, boolean signed) {
        long value = switch (bytes) {
            case 8 -> data.getLong(at);
            case 4 -> data.getInt(at);
            case 2 -> data.getShort(at);
            default -> data.get(at);
        };
        return signed || bytes == 8 ? value : value & ((1L << (8 * bytes)) - 1);
    }

    /** What {@link #integer} gave, as the number that it stands for. */
    public static double value(long integer, boolean signed) {
        return signed || integer >= 0 ? (double) integer : 2.0 * (double) (integer >>> 1);
    }

    /** The same as text, which keeps every digit of a long identifier. */
    public static String text(long integer, boolean signed) {
        return signed ? Long.toString(integer) : Long.toUnsignedString(integer);
    }

    /** IEEE 754, of 2, 4 or 8 bytes. */
    public static double real(ByteBuffer data, int at, int bytes) {
        return bytes == 8 ? data.getDouble(at) : bytes == 4 ? data.getFloat(at) : half(data.getShort(at));
    }

    /** A sign, 5 bits of exponent with a bias of 15, and 10 of fraction. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        double fraction = (bits & 0x3ff) / 1024.0;
        double size = exponent == 0x1f
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : exponent == 0 ? Math.scalb(fraction, -14) : Math.scalb(1 + fraction, exponent - 15);
        return bits < 0 ? -size : size;
    }
}
