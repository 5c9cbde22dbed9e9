package org.approxbayes.tables.internal.table;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table came from. */
public sealed interface Origin {
    Origin MEMORY = new Memory();

    /** From a program's arrays. */
    record Memory() implements Origin {}

    /** From files; {@code provenance} is null unless abc wrote them. */
    record Read(List<InputFile> inputs, @Nullable Provenance provenance) implements Origin {}

    /** From this run's simulator. Of the {@code failed} rows, only the first few are kept as examples. */
    record Simulated(Provenance provenance, long discarded, int failed, List<Failure> firstFailures, List<Round> rounds)
            implements Origin {
        /** A result lists this many failures, which is enough to see their kind; the failures file has them all. */
        public static final int FAILURES_SHOWN = 5;

        /** With more rows from the prior. */
        public Simulated and(long moreDiscarded, int moreFailed, List<Failure> theirFirst) {
            return new Simulated(
                    provenance,
                    discarded + moreDiscarded,
                    failed + moreFailed,
                    Stream.concat(firstFailures.stream(), theirFirst.stream())
                            .sorted(Comparator.comparingInt(Failure::row))
                            .limit(FAILURES_SHOWN)
                            .toList(),
                    rounds);
        }

        public static Simulated none(Provenance provenance) {
            return new Simulated(provenance, 0, 0, List.of(), List.of());
        }
    }

    /** From the tables of several models, by label. */
    record Stacked(Map<String, Origin> tables) implements Origin {}

    /**
     * One generation of a sequential sampler.
     *
     * @param simulations in this round
     * @param usable those of them that gave data
     * @param fromPrior whether all rows so far were drawn from the prior
     * @param effectiveSize of all rows so far, by their importance weights
     * @param aim each parameter's 2.5%, 50% and 97.5% quantiles in the estimate that the round started from; empty without one
     */
    record Round(int simulations, int usable, boolean fromPrior, double effectiveSize, Map<String, List<Double>> aim) {}

    record InputFile(String name, String sha256, int rows) {}

    record Failure(int row, String parameters, String cause) implements Serializable {}
}
