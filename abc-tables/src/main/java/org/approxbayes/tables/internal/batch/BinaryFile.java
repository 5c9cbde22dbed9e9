package org.approxbayes.tables.internal.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.approxbayes.support.internal.io.Disk;

/** A file that is read at any position. */
public final class BinaryFile implements AutoCloseable {
    /** A column of the 65,536 rows that most writers put in a batch is half of this. */
    private static final int LONGEST_READ = 1 << 20;

    private final Path path;
    private final FileChannel channel;
    private final long size;

    public BinaryFile(Path path) {
        this.path = path;
        try {
            size = Files.size(path);
            channel = FileChannel.open(path);
        } catch (IOException e) {
            throw Disk.unreadable(path, e);
        }
    }

    /** The first bytes, one to a character. Empty for a pipe, which a look would use up. */
    public static String start(Path path) {
        if (!Files.isRegularFile(path)) {
            return "";
        }
        try (BinaryFile file = new BinaryFile(path)) {
            return file.text(0, 8);
        }
    }

    public Path path() {
        return path;
    }

    public long size() {
        return size;
    }

    /** Little-endian, and shorter than asked for if the file ends first. */
    public ByteBuffer read(long position, int length) {
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.max(0, Math.min(length, size - position)));
        try {
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, position + bytes.position()) < 0) {
                    throw new IOException("it became shorter while it was read");
                }
            }
        } catch (IOException e) {
            throw Disk.unreadable(path, e);
        }
        return bytes.flip().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** As {@link #read}, but a long stretch stays outside the heap, and is read only as far as it is used. */
    public ByteBuffer view(long position, int length) {
        if (length <= LONGEST_READ || length > size - position) {
            return read(position, length);
        }
        try {
            return channel.map(FileChannel.MapMode.READ_ONLY, position, length).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw Disk.unreadable(path, e);
        }
    }

    /** One byte to a character. */
    public String text(long position, int length) {
        return ISO_8859_1.decode(read(position, length)).toString();
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw Disk.unreadable(path, e);
        }
    }
}
