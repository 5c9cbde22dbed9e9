package org.approxbayes.tables.internal.store;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.jspecify.annotations.Nullable;

/** The file to which finished rows are appended, in whatever order they come. */
final class JournalFile implements AutoCloseable {
    private final Path path;
    private final StoredSchema schema;
    private long length;
    private @Nullable FileChannel channel;

    /** {@code length} is that of its sound part. */
    JournalFile(Path path, StoredSchema schema, long length) {
        this.path = path;
        this.schema = schema;
        this.length = length;
    }

    /** Appends the table's rows that are not yet {@code saved}, waits until the device has them, and notes them as saved. */
    void append(GrowingTable table, BitSet saved) {
        int[] positions = table.buffer().recordedExcept(saved);
        if (positions.length == 0) {
            return;
        }
        try {
            if (channel == null) {
                channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            }
            // Whatever a crash or a full disk left after the last whole batch is cut off.
            channel.truncate(length).position(length);
            RowWriter writer = new RowWriter(Channels.newOutputStream(channel), schema, false);
            if (length == 0) {
                writer.arrow.startStream();
            }
            writer.write(table, positions, null);
            channel.force(false);
            length = channel.position();
        } catch (IOException e) {
            throw Disk.unwritable(path, e);
        }
        Arrays.stream(positions).forEach(saved::set);
    }

    void delete() {
        close();
        Disk.delete(path);
        length = 0;
    }

    @Override
    public void close() {
        try {
            if (channel != null) {
                channel.close();
            }
            channel = null;
        } catch (IOException e) {
            throw Disk.unwritable(path, e);
        }
    }
}
