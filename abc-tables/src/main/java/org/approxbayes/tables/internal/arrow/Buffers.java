package org.approxbayes.tables.internal.arrow;

import io.airlift.compress.MalformedInputException;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;

/** The buffers of one record batch, each read and unpacked when it is asked for. */
record Buffers(Path file, RecordBatch batch, Messages.Body body, ByteOrder order) {
    private static final int LONGEST = Integer.MAX_VALUE - 8;

    ByteBuffer get(int index) {
        Buffer place = batch.buffers(Objects.checkIndex(index, batch.buffersLength()));
        ByteBuffer stored = body.slice(place.offset(), fitting(place.length()));
        if (batch.compression() == null || place.length() == 0) {
            return stored.order(order);
        }
        // A length of -1 says that packing would not have helped.
        long length = stored.order(ByteOrder.LITTLE_ENDIAN).getLong();
        if (length <= 0) {
            return stored.slice().order(order);
        }
        byte[] packed = new byte[stored.remaining()];
        stored.get(packed);
        return ByteBuffer.wrap(unpacked(packed, fitting(length))).order(order);
    }

    private int fitting(long length) {
        if (length > LONGEST) {
            throw new InputException(
                    file + ": a column of one record batch is over 2 GB, the limit. Write the file in smaller chunks.");
        }
        return (int) length;
    }

    private byte[] unpacked(byte[] packed, int length) {
        InputStream source = new ByteArrayInputStream(packed);
        try (InputStream in = batch.compression().codec() == CompressionType.ZSTD
                ? new ZstdInputStream(source)
                : new FramedLZ4CompressorInputStream(source, true)) {
            return in.readNBytes(length);
        } catch (IOException | MalformedInputException e) {
            throw new InputException(
                    file + ": a compressed column cannot be unpacked (" + Names.brief(String.valueOf(e.getMessage()))
                            + "). Copy the file again, or write it with a lower level of compression or none.",
                    e);
        }
    }
}
