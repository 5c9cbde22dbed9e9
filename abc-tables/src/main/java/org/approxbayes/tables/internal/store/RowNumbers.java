package org.approxbayes.tables.internal.store;

import java.io.Serializable;

/**
 * The rows of one shard, or a stretch of them: shard I of N holds rows I, I + N, I + 2N and so on.
 *
 * @param total the rows of the whole table, or the last of the stretch
 * @param skipped the shard's rows before the stretch
 */
public record RowNumbers(int total, int shard, int shards, int skipped) implements Serializable {
    public RowNumbers(int total, int shard, int shards) {
        this(total, shard, shards, 0);
    }

    public int count() {
        return (int) (((long) total - shard + shards) / shards) - skipped;
    }

    public int at(int position) {
        return shard + (skipped + position) * shards;
    }

    int positionOf(int row) {
        return (row - shard) / shards - skipped;
    }

    /** At most {@code count} rows, from the position {@code from} on. */
    RowNumbers stretch(int from, int count) {
        return new RowNumbers(at(from + Math.min(count, count() - from) - 1), shard, shards, skipped + from);
    }
}
