package org.approxbayes.estimators.internal.method.paper;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Transformation;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LeaveOneOutWindows;
import org.approxbayes.estimators.internal.method.local.Partition;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.Specification;
import org.approxbayes.estimators.internal.method.local.TransformationSearch;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.MappedSpace;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;

/** Section 4 of Blum (2010): for each quantity, transformations by WSSR, then the degree by cross-validation. */
public final class PaperSelection {

    private final Problem problem;
    private final Options options;

    private PaperSelection(Problem problem) {
        this.problem = problem;
        this.options = problem.options();
    }

    public static Decision.All select(Problem problem) {
        return new PaperSelection(problem).select();
    }

    private Decision.All select() {
        int[] all = problem.allTargets();
        List<TransformationSearch.Result> searched = options.transform != null
                ? Collections.nCopies(
                        all.length, new TransformationSearch.Result(problem.fixedTransformations(), Map.of()))
                : new TransformationSearch(
                                problem,
                                options.radius == null ? problem.count() : 0,
                                space -> problem.window(space, Kernels.UNIFORM))
                        .search(Arrays.stream(all)
                                .<ToDoubleFunction<double[]>>mapToObj(q -> scores -> scores[q])
                                .toList());
        Decision[] decisions = new Decision[all.length];
        Specification shared = null;
        int most = 0;
        for (List<Transformation> choice : searched.stream()
                .map(TransformationSearch.Result::best)
                .distinct()
                .toList()) {
            int[] targets =
                    Vectors.where(all.length, q -> searched.get(q).best().equals(choice));
            List<Decision> group = decide(choice, targets, searched);
            IntStream.range(0, targets.length).forEach(i -> decisions[targets[i]] = group.get(i));
            if (targets.length > most) {
                most = targets.length;
                shared = group.get(0).specification();
            }
        }
        return new Decision.All(List.of(decisions), requireNonNull(shared), PaperEstimator.NAME, false);
    }

    private List<Decision> decide(
            List<Transformation> choice, int[] targets, List<TransformationSearch.Result> searched) {
        Space plain = problem.space(choice);
        Space space = options.summariser == null
                ? plain
                : problem.summarised(plain, options.summariser, training(problem, plain), problem.allTargets());
        Window window = problem.checked(problem.window(space, problem.method().kernel()));
        List<Adjustment> candidates = options.adjustment != null
                ? List.of(affordable(problem, options.adjustment, space, window))
                : candidates(space, window);
        double[][] scores = options.adjustment != null ? new double[0][] : score(space, window, candidates, targets);
        boolean heteroscedastic =
                Boolean.TRUE.equals(options.heteroscedastic) && window.weighty() >= 2 * (space.dimension() + 1);
        return IntStream.range(0, targets.length)
                .mapToObj(i -> {
                    double[] errors = Vectors.row(scores, i);
                    int best = 0;
                    for (int a = 1; a < errors.length; a++) {
                        best = errors[a] < errors[best] - 1e-9 * Math.abs(errors[0]) ? a : best;
                    }
                    int chosen = best;
                    Map<Decision.Criterion, List<Decision.Score>> tables = new LinkedHashMap<>();
                    tables.put(
                            Decision.Criterion.WSSR,
                            TransformationSearch.table(
                                    searched.get(targets[i]), problem.cloud().names()));
                    tables.put(
                            Decision.Criterion.CROSS_VALIDATION,
                            IntStream.range(0, errors.length)
                                    .mapToObj(a -> new Decision.Score(
                                            candidates.get(a).name(), Map.of(), errors[a], a == chosen))
                                    .toList());
                    tables.values().removeIf(List::isEmpty);
                    String reason = "Transformations: " + (options.transform != null ? "as given" : "lowest WSSR")
                            + ". Adjustment: "
                            + (options.adjustment != null
                                    ? "as given"
                                    : "lowest leave-one-out error (cv = "
                                            + options.validation.name().toLowerCase(Locale.ROOT) + ")")
                            + ".";
                    return new Decision(
                            new Specification(
                                    space,
                                    window,
                                    candidates.get(best),
                                    heteroscedastic,
                                    problem.links(),
                                    Partition.WHOLE),
                            reason,
                            () -> tables);
                })
                .toList();
    }

    /** Summaries are learned from a pilot region several times the window, and at least a quarter of the table. */
    static Window training(Problem problem, Space space) {
        int rows = problem.table().rows();
        long wanted = Math.max(Math.min(Math.max(rows / 4, 100L * space.dimension()), 50_000), 4L * problem.count());
        return Window.nearest(
                space.squaredDistances(), (int) Math.min(rows, wanted), Kernels.UNIFORM, problem.table()::weight);
    }

    private List<Adjustment> candidates(Space space, Window window) {
        List<Adjustment> all = problem.method().automaticAdjustments(space.dimension());
        List<Adjustment> fitting = all.stream()
                .filter(a -> a.coefficients(space.dimension()) == 1
                        || window.weighty() >= (long) Problem.COMFORTABLE * a.coefficients(space.dimension()))
                .toList();
        if (fitting.size() < all.size()) {
            problem.warn(
                    "window-too-small",
                    "The window's " + window.weighty() + " weighted rows are too few for "
                            + all.stream()
                                    .skip(fitting.size())
                                    .map(Adjustment::name)
                                    .collect(Collectors.joining(" and "))
                            + " adjustment on " + space.dimension()
                            + " statistics, so that was not tried. Accept more rows, or use fewer statistics.");
        }
        return fitting;
    }

    /** The adjustment asked for, or the richest simpler one that the window can bear. */
    public static Adjustment affordable(Problem problem, Adjustment asked, Space space, Window window) {
        int d = space.dimension();
        int rows = window.weighty();
        if (asked.coefficients(d) == 1 || rows >= (long) Problem.COMFORTABLE * asked.coefficients(d)) {
            return asked;
        }
        Adjustment used = rows >= 2L * asked.coefficients(d)
                ? asked
                : problem.method().automaticAdjustments(d).stream()
                        .filter(a -> rows >= 2L * a.coefficients(d))
                        .reduce(new Polynomial.None(), (simpler, richer) -> richer);
        problem.warn(
                "window-too-small",
                "The window's " + rows + " weighted rows are too few for the " + asked.coefficients(d)
                        + " coefficients of " + asked.name() + " adjustment, so "
                        + (used.equals(asked)
                                ? "the posterior is too narrow"
                                : "\"" + used.name() + "\" was used instead")
                        + ". Accept more rows, or use fewer statistics.");
        return used;
    }

    /** {@code [candidate][target]}. */
    private double[][] score(Space space, Window window, List<Adjustment> candidates, int[] targets) {
        if (window.weighty() < 3) {
            return new double[0][];
        }
        if (options.validation != Options.LeftOut.WINDOW) {
            int[] rows = options.validation == Options.LeftOut.NEAR ? window.rows() : MappedSpace.finiteRows(space);
            return LeaveOneOutWindows.crossValidate(
                    problem,
                    space,
                    options.radius == null ? problem.count() : window.size(),
                    candidates,
                    targets,
                    rows);
        }
        WindowRows rows = problem.rows(space, window, problem.links(), targets);
        return problem.workers()
                .map(
                        candidates.size(),
                        a -> problem.method().adjustmentCriterion().score(candidates.get(a), rows))
                .toArray(double[][]::new);
    }
}
