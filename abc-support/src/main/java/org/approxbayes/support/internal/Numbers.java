package org.approxbayes.support.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.approxbayes.api.Setting;

/** Numbers as people type and read them, whatever the machine's locale. */
public final class Numbers {
    private Numbers() {}

    public static double parse(String what, Object given) {
        return Setting.real(what, "", 0).read(given);
    }

    public static int count(String what, Object given, int min, int max) {
        return Setting.integer(what, "", min, min, max).read(given);
    }

    /** Four significant digits. */
    public static String show(double value) {
        return show(value, 4);
    }

    public static String show(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        double size = Math.abs(value);
        if (size != 0 && (size < 1e-4 || size >= 1e9)) {
            return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value).replaceFirst("\\.?0*e", "e");
        }
        if (size >= Math.pow(10, digits)) {
            return Long.toString(Math.round(value));
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** Text that reads back as the same double; NA for NaN. */
    public static String exact(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
        }
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    public static String grouped(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    public static String percent(double share) {
        return show(100 * share, 3) + "%";
    }
}
