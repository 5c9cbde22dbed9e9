package org.approxbayes.tables.internal.scan;

import java.util.Collection;
import java.util.List;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Table;

/** A table that is too large to hold, and is read in passes. */
public interface LargeTable {
    /** The first usable rows. They need not be like the rest. */
    Table pilot();

    /** One pass. */
    void scan(List<? extends Gatherer> gatherers);

    /**
     * Some rows, with all that the first pass found out about the whole. They must include the heaviest. The table is an {@link
     * Excerpt}, and its prior is that of the {@code sample}.
     */
    Dataset excerpt(Collection<Row> sample, Collection<Row> others);

    /** Every row, whatever memory that takes. */
    Dataset whole();
}
