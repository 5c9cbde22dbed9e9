package org.approxbayes.estimators.internal.numerics.ranks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;
import org.approxbayes.support.internal.Numbers;
import org.jspecify.annotations.Nullable;

/** An estimator's ranks for each quantity that varies and for all together, and whether they show it to be wrong. */
public record HeldOutRanks(List<Ranks> all) {
    private static final double LEVEL = 0.95;

    /** The chance of a false alarm, shared among the tests. */
    private static final double ALARM = 0.005;

    /** With hundreds of rows a fault can be certain and still slight. Intervals may miss twice as often as they should. */
    private static final double MOST_MISSED = 0.1;

    /** The truth may lie on one side of the median twice as often as on the other, which is a shift of 0.43 SD. */
    private static final double MOST_ON_ONE_SIDE = 2.0 / 3;

    /**
     * A test that failed.
     *
     * @param shifted whether it is the median that is off, and not the intervals that miss
     * @param error how far the median or the end of the interval is misplaced, in SDs of a normal posterior
     */
    public record Fault(boolean shifted, String finding, double error) {}

    /** Of those that have enough rows. */
    public HeldOutRanks {
        all = all.stream().filter(Ranks::enough).toList();
    }

    /**
     * From each row's trial.
     *
     * @param names of the trials' quantities, of which those at {@code tested} are ranked
     * @param outlying how far out each point of a trial is; null for no joint test
     */
    public static HeldOutRanks of(
            List<Trial> trials,
            double[] weights,
            List<String> names,
            int[] tested,
            @Nullable List<double[]> outlying,
            RandomGenerator random) {
        List<Ranks> all = new ArrayList<>();
        for (int q : tested) {
            all.add(new Ranks(
                    names.get(q),
                    trials.stream()
                            .mapToDouble(trial -> trial.rank(trial.points()[q], random))
                            .toArray(),
                    weights));
        }
        if (outlying != null) {
            all.add(new Ranks(
                    null,
                    IntStream.range(0, trials.size())
                            .mapToDouble(i -> trials.get(i).rank(outlying.get(i), random))
                            .toArray(),
                    weights));
        }
        return new HeldOutRanks(all);
    }

    /** The worst, if there is any. */
    public Optional<Fault> fault() {
        return all.stream()
                .flatMap(ranks -> Stream.of(misses(ranks), shift(ranks, true), shift(ranks, false)))
                .flatMap(Optional::stream)
                .max(Comparator.comparingDouble(Fault::error));
    }

    private boolean clear(Ranks.Share share, double expected, double most) {
        return share.value() > most && share.chance(expected) < ALARM / (3 * all.size());
    }

    private static String rows(Ranks ranks, double share) {
        return " in " + Numbers.percent(share) + " of " + ranks.ranks().length + " held-out rows near the observation";
    }

    private Optional<Fault> misses(Ranks ranks) {
        Ranks.Share missed = ranks.missed(LEVEL);
        return !clear(missed, 1 - LEVEL, MOST_MISSED)
                ? Optional.empty()
                : Optional.of(new Fault(
                        false,
                        "The 95% "
                                + (ranks.quantity() == null
                                        ? "region of all quantities together"
                                        : "interval of " + ranks.quantity())
                                + " held the truth only" + rows(ranks, 1 - missed.value()),
                        StandardNormal.quantile((1 + LEVEL) / 2) - StandardNormal.quantile(1 - missed.value() / 2)));
    }

    private Optional<Fault> shift(Ranks ranks, boolean above) {
        Ranks.Share side = ranks.share(rank -> rank > 0.5 == above);
        return ranks.quantity() == null || !clear(side, 0.5, MOST_ON_ONE_SIDE)
                ? Optional.empty()
                : Optional.of(new Fault(
                        true,
                        "The true " + ranks.quantity() + " lay " + (above ? "above" : "below") + " its posterior median"
                                + rows(ranks, side.value()),
                        StandardNormal.quantile(Math.min(side.value(), 1 - 0.5 / side.worth()))));
    }
}
