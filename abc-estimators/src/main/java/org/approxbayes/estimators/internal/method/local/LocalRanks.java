package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.estimators.internal.numerics.ranks.Ranks;
import org.approxbayes.estimators.internal.numerics.ranks.Trial;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** How a local regression's choices fare when rows near the observation are held out and serve as observations. */
final class LocalRanks {
    /** One row in this many is held out, which leaves the windows nearly as they were. */
    private static final int THINNING = 5;

    /** 200 rows measure a coverage of 95% to 1.5 points. */
    private static final int CASES = 200;

    /** Rows in all windows together, so that the check costs a small part of reading a large table. */
    private static final int ALL_WINDOWS = 20_000;

    /** Of an adjustment that is too costly for automatic selection. */
    private static final int COSTLY_FITS = 4;

    /** A window is thinned to this many points for ranking, which is exact at any number. */
    private static final int POINTS = 300;

    /** Tells this use of a row's lot from the others. */
    private static final long SALT = 3;

    /** Gives a quantity's rank as its recalibration changes it. */
    @FunctionalInterface
    interface Bend {
        double apply(int target, double rank);
    }

    private LocalRanks() {}

    /** Each quantity under its own specification, and the parameters together under the shared one. */
    static HeldOutRanks of(Problem problem, Decision.All decisions, Bend bend) {
        List<Target> targets = problem.table().targets();
        int[] varying = Vectors.where(
                targets.size(),
                q -> Vectors.min(targets.get(q).values())
                        < Vectors.max(targets.get(q).values()));
        int[] free = Arrays.stream(varying)
                .filter(q -> targets.get(q).role() != Target.Role.DERIVED)
                .toArray();
        IntFunction<Specification> own = q -> decisions.each().get(q).specification();
        boolean joint = Trial.joint(free.length) && !problem.options().recalibrate;
        RandomGenerator random = RandomStream.of(problem.seed(), RandomStream.Use.CHECK);
        Map<Integer, Ranks> found = new TreeMap<>();
        for (Specification specification : Stream.concat(
                        Arrays.stream(varying).mapToObj(own),
                        Stream.of(decisions.shared()).filter(shared -> joint))
                .distinct()
                .toList()) {
            boolean together = joint && specification.equals(decisions.shared());
            int[] fitted = Arrays.stream(varying)
                    .filter(q -> own.apply(q).equals(specification) || (together && Arrays.binarySearch(free, q) >= 0))
                    .toArray();
            SortedMap<Integer, Trial> trials = trials(problem, specification, fitted);
            double[] weights = problem.table()
                    .weights(
                            trials.keySet().stream().mapToInt(Integer::intValue).toArray());
            for (int t :
                    Vectors.where(fitted.length, each -> own.apply(fitted[each]).equals(specification))) {
                found.put(
                        fitted[t],
                        new Ranks(
                                targets.get(fitted[t]).name(),
                                trials.values().stream()
                                        .mapToDouble(
                                                trial -> bend.apply(fitted[t], trial.rank(trial.points()[t], random)))
                                        .toArray(),
                                weights));
            }
            if (together) {
                int[] positions = Arrays.stream(free)
                        .map(q -> Arrays.binarySearch(fitted, q))
                        .toArray();
                found.put(
                        targets.size(),
                        new Ranks(
                                null,
                                trials.values().stream()
                                        .mapToDouble(trial -> trial.rank(
                                                new Trial(Vectors.pick(trial.points(), positions), trial.weights())
                                                        .distances(),
                                                random))
                                        .toArray(),
                                weights));
            }
        }
        return new HeldOutRanks(List.copyOf(found.values()));
    }

    /** By held-out row, in an order of their content. The points are on the scale of adjustment. */
    private static SortedMap<Integer, Trial> trials(Problem problem, Specification specification, int[] targets) {
        Table table = problem.table();
        int size = Math.min(specification.window().size(), MovedWindows.MOST_ROWS);
        int fits = Math.max(
                1,
                specification.adjustment().automatic()
                        ? ALL_WINDOWS / size
                        : Math.min(COSTLY_FITS, ALL_WINDOWS / size));
        double[] squares = specification.space().squaredDistances().clone();
        // Each row should lie well inside the window that serves it.
        int[] near = Window.nearest(
                        squares, Math.min(THINNING * CASES, Math.max(1, fits * size / 2)), Kernels.UNIFORM, row -> 1)
                .rows();
        IntToDoubleFunction lot = row -> table.uniform(row, SALT + (table.coarse(row) ? table.number(row) : 0));
        int[] rows = Vectors.gather(
                near,
                Vectors.smallest(
                        Arrays.stream(near).mapToDouble(lot).toArray(), Math.min(CASES, near.length / THINNING)));
        SortedMap<Integer, Trial> trials = new ConcurrentSkipListMap<>(
                Comparator.<Integer>comparingDouble(lot::applyAsDouble).thenComparingInt(row -> row));
        if (rows.length == 0) {
            return trials;
        }
        double[][] truths = problem.responses(rows, specification.links(), targets);
        MovedWindows windows = new MovedWindows(problem, specification, targets, rows, squares);
        windows.forEach(fits, fit -> {
            double[][] own = Vectors.gather(truths, fit.served());
            LocalModel.Moved moved = fit.model()
                    .move(
                            windows.asked(fit, fit.served(), own),
                            specification.modes().split(Vectors.gather(rows, fit.served())));
            int[] points = Vectors.spaced(fit.weights().length, POINTS);
            for (int i = 0; i < fit.served().length; i++) {
                Trial trial = Trial.of(
                        Vectors.row(moved.values(), i),
                        Vectors.gather(fit.moved(), points),
                        Vectors.gather(fit.weights(), points));
                for (int t = 0;
                        t < targets.length
                                && specification.adjusts()
                                && fit.parts().size() == 1;
                        t++) {
                    cut(
                            trial,
                            t,
                            own[t][i],
                            moved.logStretch()[t][i],
                            specification.links().get(targets[t]));
                }
                if (Arrays.stream(trial.points()).allMatch(values -> Double.isFinite(Vectors.sum(values)))) {
                    trials.put(rows[fit.served()[i]], trial);
                }
            }
        });
        return trials;
    }

    /** A trial stands at the window's centre. Points that would leave the support at the row itself lose their weight. */
    private static void cut(Trial trial, int target, double truth, double logStretch, Link link) {
        double[] values = trial.points()[target];
        double shrink = Math.exp(-logStretch);
        for (int k = 1; k < values.length; k++) {
            trial.weights()[k] = link.escapes(truth + (values[k] - values[0]) * shrink) ? 0 : trial.weights()[k];
        }
    }
}
