package org.approxbayes.popgen;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.approxbayes.api.InputException;

/**
 * Sequences sampled at independent loci.
 *
 * @param loci at least one, all with the same number of sequences
 */
public record Sample(List<Locus> loci) {
    /** Checks and copies the loci. */
    public Sample {
        loci = List.copyOf(loci);
        if (loci.isEmpty()) {
            throw new InputException("a sample needs at least one locus.");
        }
        for (Locus locus : loci) {
            if (locus.sequences() != loci.get(0).sequences()) {
                throw new InputException("all loci need the same number of sequences.");
            }
        }
    }

    /** The number of sequences at each locus. */
    public int sequences() {
        return loci.get(0).sequences();
    }

    /** The mean of a function over the loci. */
    public double mean(ToDoubleFunction<Locus> function) {
        double sum = 0;
        for (Locus locus : loci) {
            sum += function.applyAsDouble(locus);
        }
        return sum / loci.size();
    }
}
