package org.approxbayes.estimators.internal.method.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.numerics.coding.NormalScores;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalLogit;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/**
 * Lets a regression move rows without blurring a point mass, a grid or a cap. It works on the quantity's ranks in the table,
 * where each such value is an interval as long as its probability, and a row stands at a random place in its own. An adjusted
 * rank says where the row stands among the others. A shift would get the atoms' probabilities only roughly, so those come
 * from logistic regressions on the fitted value.
 */
public final class RankScale {
    private static final Support UNIT = Support.between(0, 1);

    /** Tells this use of a row's lot from the others. */
    private static final long SALT = 200;

    /** With fewer rows a probability has an error of over 0.05, and with more, of under 0.005. */
    private static final int FEWEST_ROWS = 100;

    private static final int MOST_ROWS = 10_000;

    private final Table original;
    private final Map<Integer, NormalScores> ranked = new HashMap<>();
    private final Table table;

    /** Leaves every quantity as it is, unless {@code keepAtoms}. */
    public RankScale(Table original, boolean keepAtoms) {
        this.original = original;
        List<Target> targets = new ArrayList<>(original.targets());
        for (int q : Vectors.where(
                targets.size(), each -> keepAtoms && !targets.get(each).atoms().isEmpty())) {
            Target target = targets.get(q);
            NormalScores scale = new NormalScores(target.values(), target.support(), target.atoms());
            double[] ranks = original.lots(SALT + q);
            Arrays.setAll(ranks, row -> scale.rank(target.values()[row], ranks[row]));
            ranked.put(q, scale);
            targets.set(q, new Target(new Quantity(target.name(), UNIT), target.role(), ranks, Atoms.NONE));
        }
        table = ranked.isEmpty() ? original : original.withTargets(List.copyOf(targets));
    }

    /** With ranks in place of the values of each quantity that has atoms. */
    Table table() {
        return table;
    }

    Target original(int target) {
        return original.targets().get(target);
    }

    boolean ranks(int target) {
        return ranked.containsKey(target);
    }

    /** Ranks are the same under any transformation, so one that the user named gives way to theirs. Without one, they are cut. */
    List<Link> links(List<Link> asked) {
        return IntStream.range(0, asked.size())
                .mapToObj(q -> !ranks(q)
                        ? asked.get(q)
                        : asked.get(q).isFlat()
                                ? Link.flat(UNIT)
                                : Link.inside(UNIT, table.targets().get(q).values()))
                .toList();
    }

    /**
     * In the quantity's own values. A sample that was not {@code moved} gets those of its rows exactly.
     *
     * @param window the rows' weights before any were cut
     * @param centre the fitted value at the observation; NaN if there are several, one for each mode
     */
    AdjustedSample restored(int target, AdjustedSample sample, boolean moved, double[] window, double centre) {
        NormalScores scale = ranked.get(target);
        return scale == null
                ? sample
                : new AdjustedSample(
                        sample.rows(),
                        moved
                                ? Vectors.map(
                                        Double.isNaN(centre)
                                                ? sample.values()
                                                : apportioned(target, scale, sample, window, centre),
                                        scale::quantile)
                                : Vectors.gather(original(target).values(), sample.rows()),
                        sample.weights(),
                        sample.fitted(),
                        sample.residuals(),
                        new double[sample.rows().length],
                        sample.link());
    }

    /** The adjusted ranks, in the same order, but with the estimated probability between any two ends of the atoms' intervals. */
    private double[] apportioned(
            int target, NormalScores scale, AdjustedSample sample, double[] window, double centre) {
        double[] ends = DoubleStream.concat(
                        DoubleStream.of(0, 1),
                        Arrays.stream(original(target).atoms().values())
                                .flatMap(atom -> DoubleStream.of(scale.rank(atom, 0), scale.rank(atom, 1))))
                .sorted()
                .distinct()
                .toArray();
        double[] below = probabilities(
                ends, Vectors.gather(table.targets().get(target).values(), sample.rows()), sample, window, centre);
        WeightedSample moved = new WeightedSample(sample.values(), sample.weights(), false);
        return Vectors.map(moved.ranks(sample.rows().length), level -> {
            int k = Math.max(1, Math.min(ends.length - 1, Vectors.lowerBound(below, level)));
            double share =
                    below[k] > below[k - 1] ? Math.min(1, (level - below[k - 1]) / (below[k] - below[k - 1])) : 0.5;
            double from = moved.below(ends[k - 1]);
            double to = moved.below(ends[k]);
            double rank = to > from
                    ? moved.quantile(from + share * (to - from))
                    : ends[k - 1] + share * (ends[k] - ends[k - 1]);
            double inset = 1e-6 * (ends[k] - ends[k - 1]);
            return Math.max(ends[k - 1] + inset, Math.min(ends[k] - inset, rank));
        });
    }

    /** Of a rank below each end, from the rows whose fitted value is within a residual SD of the observation's: a posterior changes smoothly over that. */
    private static double[] probabilities(
            double[] ends, double[] ranks, AdjustedSample sample, double[] window, double centre) {
        double[] offsets = Vectors.shifted(sample.fitted(), centre, 1);
        double[] distances = Vectors.map(offsets, Math::abs);
        double reach = Math.max(
                Vectors.sd(sample.residuals(), window),
                Math.nextUp(Vectors.select(distances.clone(), Math.min(distances.length, FEWEST_ROWS) - 1)));
        int[] near = Vectors.where(distances.length, i -> distances[i] < reach && window[i] > 0);
        int[] used = near.length == 0
                ? Vectors.where(window.length, i -> window[i] > 0)
                : Vectors.gather(near, Vectors.spaced(near.length, MOST_ROWS));
        double[] predictor = Vectors.shifted(Vectors.gather(offsets, used), 0, 1 / reach);
        double[] weights =
                Vectors.times(Vectors.gather(window, used), Vectors.map(predictor, x -> Math.max(1e-9, 1 - x * x)));
        double[] own = Vectors.gather(ranks, used);
        double[] below = Vectors.map(
                ends,
                end -> end == 1
                        ? 1
                        : LocalLogit.atZero(predictor, Vectors.map(own, rank -> rank < end ? 1 : 0), weights));
        Arrays.sort(below);
        return below;
    }
}
