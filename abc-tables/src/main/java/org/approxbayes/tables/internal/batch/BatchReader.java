package org.approxbayes.tables.internal.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table in a binary format, read some rows at a time. */
public interface BatchReader extends AutoCloseable {
    /** One for each column; "" where the file gives none. */
    List<String> names();

    /** Whether a column holds numbers or logical values, and not labels. */
    boolean isNumeric(int column);

    /** Null at the end, or where the rest cannot be read. */
    @Nullable
    ColumnBatch next();

    /** Whether a batch may still be used, and on another thread, once the next has been asked for. */
    default boolean batchesLast() {
        return true;
    }

    @Override
    void close();
}
