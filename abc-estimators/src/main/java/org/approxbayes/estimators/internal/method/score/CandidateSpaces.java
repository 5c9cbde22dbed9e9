package org.approxbayes.estimators.internal.method.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Transformation;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.TransformationSearch;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.summary.LearnedProjection;
import org.approxbayes.estimators.internal.numerics.summary.Subset;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.MappedSpace;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;

/** Proposes spaces for the score to choose between: the statistics as they are, transformed, and summarised. */
final class CandidateSpaces {
    /** Transformations are searched among this many rows, a quarter of which make each window. */
    private static final int SEARCH_ROWS = 4000;
    /** The greedy search costs the cube of the number of statistics. */
    private static final int MOST_TO_TRANSFORM = 40;
    /** A network has some thousands of weights, and learns nothing from far fewer rows. */
    private static final int FEWEST_FOR_GLOBAL = 1500;
    /** Beyond this many statistics, the fits in each window would take most of a run's time. */
    private static final int MOST_UNSCREENED = 150;
    /** How many are then kept: few enough that their squares still fit in a summariser's terms. */
    private static final int SCREENED = 60;
    /** The rows that get learned summaries. It is a usual table's size, and bounds the cost on a larger one. */
    private static final int MOST_IN_PILOT = 20_000;
    /** Over 70 rows for each of the most terms that a summariser fits. */
    private static final int MOST_TO_LEARN_FROM = 10_000;

    private CandidateSpaces() {}

    /** The user's transformations, or else none and then those that WSSR favours for the targets together. */
    static List<Distances> transformed(Problem problem, int[] targets) {
        List<Transformation> fixed = problem.fixedTransformations();
        Distances plain = new Distances(problem.space(fixed));
        if (fixed.size() > MOST_UNSCREENED && problem.options().summariesAuto && plain.finite > 0) {
            return List.of(screened(problem, plain, targets));
        }
        if (problem.options().transform != null
                || fixed.size() > MOST_TO_TRANSFORM
                || plain.finite < 20 * (fixed.size() + 1)) {
            return List.of(plain);
        }
        List<Transformation> proposed = propose(problem, plain, targets);
        return proposed.equals(fixed) ? List.of(plain) : List.of(plain, new Distances(problem.space(proposed)));
    }

    /** The most useful of very many statistics, so that the cost of what follows does not grow with their square. */
    private static Distances screened(Problem problem, Distances plain, int[] targets) {
        int[] domain = plain.nearest(pilot(problem, plain));
        int[] training = Vectors.gather(
                domain, Vectors.smallest(Vectors.gather(problem.cloud().uniforms(), domain), MOST_TO_LEARN_FROM));
        List<Integer> ranking = new Subset()
                .fit(problem.rows(
                        plain.space,
                        new Window(training, Vectors.filled(training.length, 1), 0, false),
                        problem.links(),
                        targets))
                .ranking();
        int[] kept = ranking.stream()
                .limit(SCREENED)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        return new Distances(new MappedSpace(
                plain.space,
                x -> Vectors.pick(x, kept),
                new Subset().name(),
                domain,
                problem.table().rows()));
    }

    /** Searches among the nearest rows only, so that its cost does not grow with the table. */
    private static List<Transformation> propose(Problem problem, Distances plain, int[] targets) {
        Cloud whole = problem.cloud();
        List<Transformation> proposed =
                new ArrayList<>(Collections.nCopies(whole.names().size(), Transformations.IDENTITY));
        Table near = problem.table().subset(plain.nearest(SEARCH_ROWS));
        if (Arrays.stream(near.columns()).allMatch(column -> Vectors.min(column) == Vectors.max(column))) {
            return proposed;
        }
        Cloud cloud = new Cloud(near, whole.scale(), whole.workers());
        int[] positions =
                cloud.names().stream().mapToInt(whole.names()::indexOf).toArray();
        if (Arrays.stream(positions).anyMatch(j -> j < 0)) {
            return proposed;
        }
        Problem local = new Problem(
                cloud,
                Vectors.gather(problem.observed(), positions),
                problem.links(),
                problem.method(),
                problem.seed(),
                new HashSet<>());
        int count = Math.max(near.rows() / 4, Math.min(near.rows(), 20 * (positions.length + 1)));
        List<Transformation> best = new TransformationSearch(
                        local,
                        count,
                        space -> Window.nearest(space.squaredDistances(), count, Kernels.UNIFORM, near::weight))
                .search(List.of(scores -> Arrays.stream(targets)
                        .mapToDouble(q -> Math.log(scores[q] + 1e-300))
                        .sum()))
                .get(0)
                .best();
        for (int j = 0; j < positions.length; j++) {
            if (whole.axis(positions[j], best.get(j)).usable(problem.observed()[positions[j]])) {
                proposed.set(positions[j], best.get(j));
            }
        }
        return proposed;
    }

    /** Summaries that are learned once for the table, from a sample of it, and shifted to this observation. */
    static List<Distances> global(Problem problem, Distances plain, List<Summariser> summarisers, int[] targets) {
        Table table = problem.table();
        boolean worthIt = table.rows() >= FEWEST_FOR_GLOBAL && plain.dimension() >= 4 && plain.finite == table.rows();
        return summarisers.stream()
                .filter(summariser -> (worthIt && plain.dimension() == problem.observed().length)
                        || summariser.equals(problem.options().summariser))
                .map(summariser -> {
                    int[] training = Arrays.stream(table.drawn(problem.cloud().uniforms(), MOST_TO_LEARN_FROM))
                            .filter(row -> Double.isFinite(plain.squares[row]))
                            .toArray();
                    double[] anchor = Vectors.row(plain.space.coordinates(new int[] {training[0]}), 0);
                    UnaryOperator<double[][]> anchored = x -> IntStream.range(0, x.length)
                            .mapToObj(j -> Vectors.shifted(x[j], anchor[j], 1))
                            .toArray(double[][]::new);
                    // It learns in a space around one of the table's rows, so it does not matter which observation
                    // comes first.
                    Summariser.Projection projection = problem.cloud()
                            .learned(
                                    summariser.name(),
                                    () -> summariser.fit(new WindowRows(
                                            problem.around(training[0])
                                                    .space(problem.fixedTransformations())
                                                    .coordinates(training),
                                            problem.responses(training, problem.links(), targets),
                                            Vectors.filled(training.length, 1),
                                            problem.seed())));
                    int[] domain = plain.nearest(pilot(problem, plain));
                    return new Distances(new MappedSpace(
                            plain.space,
                            new LearnedProjection(
                                    x -> projection.apply(anchored.apply(x)),
                                    projection.optimism() * training.length / Math.max(training.length, table.rows())),
                            summariser.name(),
                            domain,
                            table.rows()));
                })
                .toList();
    }

    private static int pilot(Problem problem, Distances base) {
        return Math.min(
                base.finite,
                Math.max(
                        MOST_IN_PILOT,
                        problem.options().windowFixed() ? 4 * Math.min(problem.count(), base.finite / 2) : 0));
    }

    /** Summaries learned from a wide pilot region and, if that leaves rows enough, from its inner quarter. */
    static List<Distances> summarised(Problem problem, Distances base, List<Summariser> summarisers, int[] targets) {
        int wide = pilot(problem, base);
        int needed = Math.max(
                60 * base.dimension(), problem.options().windowFixed() ? 2 * Math.min(problem.count(), wide) : 600);
        List<int[]> pilots = IntStream.of(wide, wide / 4)
                .filter(size -> size == wide || size >= needed)
                .mapToObj(base::nearest)
                .toList();
        return problem.workers().map(pilots.size() * summarisers.size(), i -> {
            int[] pilot = pilots.get(i / summarisers.size());
            Summariser summariser = summarisers.get(i % summarisers.size());
            double rate = (double) MOST_TO_LEARN_FROM / pilot.length;
            double[] uniforms = problem.cloud().uniforms();
            int[] training =
                    Arrays.stream(pilot).filter(row -> uniforms[row] < rate).toArray();
            // Importance weights restore the prior, but the rows that a sampler placed near the observation are the
            // ones
            // to learn from.
            Window tempered = new Window(training, Vectors.filled(training.length, 1), 0, false);
            Summariser.Projection projection =
                    summariser.fit(problem.rows(base.space, tempered, problem.links(), targets));
            return new Distances(new MappedSpace(
                    base.space,
                    projection,
                    summariser.name(),
                    pilot,
                    problem.table().rows()));
        });
    }
}
