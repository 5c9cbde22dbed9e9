package org.approxbayes.estimators.internal.excerpt;

import java.util.Arrays;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Tally;

/**
 * Gathers rows at random. Where their targets tell them apart, these are the very rows that the checks and the networks would draw
 * from the whole table.
 *
 * @param targets how many columns make a row's lot; 0 to draw by the rows' places
 */
record UniformSample(int targets, Lowest lowest) implements Gatherer {
    private record All() implements Lowest.Rule {
        @Override
        public double limit(double[] keys) {
            return 1;
        }
    }

    static UniformSample of(Table pilot, int size) {
        boolean distinct = pilot.fine() && Tally.of(pilot.uniforms(0)).values().length == pilot.rows();
        return new UniformSample(distinct ? pilot.targets().size() : 0, new Lowest(new All(), size, 1));
    }

    @Override
    public void add(Chunk chunk) {
        double[] lots;
        if (targets > 0) {
            lots = Table.uniforms(Arrays.copyOf(chunk.columns(), targets), 0);
        } else {
            lots = new double[chunk.rows()];
            Arrays.setAll(lots, row -> (chunk.lot(row) >>> 11) * 0x1p-53);
        }
        lowest.offer(lots, null, chunk);
    }

    @Override
    public Gatherer blank() {
        return new UniformSample(targets, lowest.blank());
    }

    @Override
    public void merge(Gatherer other) {
        lowest.merge(((UniformSample) other).lowest);
    }
}
