package org.approxbayes.core.internal.selection;

import java.util.ArrayList;
import java.util.Arrays;
import org.approxbayes.core.internal.window.Cloud;
import java.util.Collections;
import java.util.HashSet;
import java.util.stream.IntStream;
import org.approxbayes.core.internal.window.Kernels;
import java.util.List;
import org.approxbayes.core.internal.window.MappedSpace;
import org.approxbayes.core.internal.window.Space;
import org.approxbayes.api.Summariser;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.api.Transformation;
import org.approxbayes.core.internal.window.Transformations;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.window.Window;

/** Proposes spaces for the score to choose between: the statistics as they are, transformed, and summarised. */
final class Spaces {
    private static final int SEARCH_ROWS = 4000;
    private static final int MOST_TO_TRANSFORM = 40;
    private static final int MOST_IN_PILOT = 20_000;
    private static final int MOST_TO_LEARN_FROM = 10_000;

    /** A space with the distance of every row, which all windows in it share. */
    record Measured(Space space, double[] squares, int finite) {
        static Measured of(Space space) { return of(space, space.squaredDistances()); }

static Measured of(Space space, double[] squares) {
            return new Measured(space, squares, (int) Arrays.stream(squares).filter(Double::isFinite).count());
        }
    }

    private Spaces() {}

    /** The user's transformations, or else none and then those that WSSR favours for the targets together. */
    static List<Measured> transformed(Problem problem, int[] targets) {
        List<Transformation> fixed = problem.fixedTransformations();
        Measured plain = Measured.of(problem.space(fixed));
        if (problem.options().transform != null || fixed.size() > MOST_TO_TRANSFORM || plain.finite() < 20 * (fixed.size() + 1)) { return List.of(plain); }
        List<Transformation> proposed = propose(problem, plain, targets);
        return proposed.equals(fixed) ? List.of(plain) : List.of(plain, Measured.of(problem.space(proposed)));
    }

    /** Searches among the nearest rows only, so that its cost does not grow with the table. */
    private static List<Transformation> propose(Problem problem, Measured plain, int[] targets) {
        Cloud whole = problem.cloud();
        List<Transformation> proposed = new ArrayList<>(Collections.nCopies(whole.names().size(), Transformations.IDENTITY));
        Table near = problem.table().subset(Window.nearest(plain.squares(), SEARCH_ROWS, Kernels.UNIFORM, row -> 1).rows());
        if (Arrays.stream(near.columns()).allMatch(column -> Vectors.min(column) == Vectors.max(column))) { return proposed; }
        Cloud cloud = new Cloud(near, whole.scale(), whole.workers());
        int[] positions = cloud.names().stream().mapToInt(whole.names()::indexOf).toArray();
        if (Arrays.stream(positions).anyMatch(j -> j < 0)) { return proposed; }
        Problem local = new Problem(cloud, Vectors.gather(problem.observed(), positions), problem.links(), problem.method(), new HashSet<>());
        int count = Math.max(near.rows() / 4, Math.min(near.rows(), 20 * (positions.length + 1)));
        List<Transformation> best = new TransformationSearch(local, count, space -> Window.nearest(space.squaredDistances(), count, Kernels.UNIFORM, near::weight))
                .search(List.of(scores -> Arrays.stream(targets).mapToDouble(q -> Math.log(scores[q] + 1e-300)).sum())).get(0).best();
        for (int j = 0; j < positions.length; j++) {
            if (whole.axis(positions[j], best.get(j)).usable(problem.observed()[positions[j]])) { proposed.set(positions[j], best.get(j)); }
        }
        return proposed;
    }

    /** Summaries learned from a wide pilot region and, if that leaves rows enough, from its inner quarter. */
    static List<Measured> summarised(Problem problem, Measured base, List<Summariser> summarisers, int[] targets) {
        int wide = Math.min(base.finite(), Math.max(MOST_IN_PILOT, problem.options().windowFixed() ? 4 * Math.min(problem.count(), base.finite() / 2) : 0));
        int needed = Math.max(60 * base.space().dimension(), problem.options().windowFixed() ? 2 * Math.min(problem.count(), wide) : 600);
        List<Window> pilots = IntStream.of(wide, wide / 4).filter(size -> size == wide || size >= needed)
                .mapToObj(size -> Window.nearest(base.squares(), size, Kernels.UNIFORM, problem.table()::weight)).toList();
        return problem.method().workers().map(pilots.size() * summarisers.size(), i -> {
            Window pilot = pilots.get(i / summarisers.size());
            Summariser summariser = summarisers.get(i % summarisers.size());
            double rate = (double) MOST_TO_LEARN_FROM / pilot.size();
            Window lesson = pilot.subset(Vectors.where(pilot.size(), k -> problem.table().uniform(pilot.rows()[k], 4) < rate));
            // Importance weights restore the prior, but the rows that a sampler aimed at the observation are the ones to learn from.
            Window tempered = new Window(lesson.rows(), Vectors.filled(lesson.size(), 1), lesson.radius(), false);
            Summariser.Projection projection = summariser.fit(problem.rows(base.space(), tempered, problem.links(), targets));
            return Measured.of(new MappedSpace(base.space(), projection, summariser.name(), pilot.rows(), problem.table().rows()));
        });
    }
}
