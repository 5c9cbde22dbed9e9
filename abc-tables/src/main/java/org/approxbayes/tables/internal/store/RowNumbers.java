package org.approxbayes.tables.internal.store;

/**
 * The rows of one shard: shard I of N holds rows I, I + N, I + 2N and so on.
 *
 * @param total the rows of the whole table
 */
public record RowNumbers(int total, int shard, int shards) {
    /** The rows of this shard. */
    public int count() {
        return (int) (((long) total - shard + shards) / shards);
    }

    public int at(int position) {
        return shard + position * shards;
    }

    int positionOf(int row) {
        return (row - shard) / shards;
    }
}
