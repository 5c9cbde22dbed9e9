package org.approxbayes.tables.internal.file;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.batch.Pieces;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.Labels;
import org.approxbayes.tables.internal.text.TextTable;
import org.jspecify.annotations.Nullable;

/** One file of a reference table, in any format. */
interface Shard extends AutoCloseable {
    /**
     * What a file may leave open.
     *
     * @param hints names to expect in a header
     * @param prefix for the names of columns that have none
     */
    record Dialect(Collection<String> hints, DecimalMark mark, String prefix) {}

    /** What a format says its columns are. {@code model} is the one that tells the models apart, if any. */
    record Roles(
            List<String> parameters,
            List<String> statistics,
            @Nullable String model) {}

    static Shard open(Path file, Dialect dialect) {
        return BinaryShard.open(file, dialect.prefix())
                .<Shard>map(shard -> shard)
                .orElseGet(() -> new Text(new TextTable(file, dialect.hints(), dialect.mark(), dialect.prefix())));
    }

    List<String> names();

    /** Whether the names are ours, since the file has none. */
    boolean unnamed();

    /** See {@link TextTable#numericShare}. */
    double numericShare(String name);

    default Optional<StoredSchema> schema() {
        return Optional.empty();
    }

    default Optional<Roles> roles() {
        return schema().map(schema -> new Roles(schema.quantityNames(), schema.statistics(), null));
    }

    /** See {@link TextTable#read}. */
    Pieces read(List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings);

    /** Says, before {@link #read}, whether the {@link #hash} will be asked for, so that it can be worked out meanwhile. */
    void expectHash(boolean expected, Workers workers);

    /** Valid once all is read. */
    String hash();

    @Override
    void close();

    /** A text file. */
    record Text(TextTable table) implements Shard {
        @Override
        public List<String> names() {
            return table.names();
        }

        @Override
        public boolean unnamed() {
            return table.unnamed();
        }

        @Override
        public double numericShare(String name) {
            return table.numericShare(name);
        }

        @Override
        public Pieces read(List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings) {
            return table.read(wanted, labels, workers, warnings);
        }

        @Override
        public void expectHash(boolean expected, Workers workers) {
            if (!expected) {
                table.skipHash();
            }
        }

        @Override
        public String hash() {
            return table.hash();
        }

        @Override
        public void close() {
            table.close();
        }
    }
}
