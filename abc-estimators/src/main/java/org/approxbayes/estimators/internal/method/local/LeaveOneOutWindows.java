package org.approxbayes.estimators.internal.method.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.approxbayes.api.Adjustment;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.KdTree;
import org.approxbayes.estimators.internal.numerics.window.MappedSpace;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;

/** Treats rows of the table as observations: each is left out, and gets a window of its own among the others. */
public final class LeaveOneOutWindows {
    /** Rows for each job: enough to share one search's scratch arrays, few enough to balance the threads. */
    private static final int CHUNK = 256;

    private LeaveOneOutWindows() {}

    /**
     * Applies {@code visit} to the window of each of {@code rows}, in which that row is the origin, and to the row's own
     * responses. The results come in the order of {@code rows}, which must be ascending and at a finite distance.
     */
    public static <T> List<T> map(
            Problem problem,
            Space space,
            int count,
            List<Link> links,
            int[] targets,
            int[] rows,
            BiFunction<WindowRows, double[], T> visit) {
        int[] finite = MappedSpace.finiteRows(space);
        double[][] x = space.coordinates(finite);
        double[][] y = problem.responses(finite, links, targets);
        double[] importance = problem.table().weights(finite);
        boolean weighted = problem.table().weights() != null;
        KdTree tree = new KdTree(x);
        int[] slots = Vectors.where(finite.length, slot -> Arrays.binarySearch(rows, finite[tree.points()[slot]]) >= 0);
        List<T> results = new ArrayList<>(Collections.nCopies(rows.length, null));
        problem.workers().forEach((slots.length + CHUNK - 1) / CHUNK, chunk -> {
            KdTree.Search search = tree.search();
            for (int s = chunk * CHUNK; s < Math.min(slots.length, (chunk + 1) * CHUNK); s++) {
                int point = tree.points()[slots[s]];
                Window window =
                        search.around(slots[s], count, problem.method().kernel(), weighted ? i -> importance[i] : null);
                int[] members = window.rows();
                double[][] near = new double[x.length][members.length];
                for (int j = 0; j < x.length; j++) {
                    for (int i = 0; i < members.length; i++) {
                        near[j][i] = x[j][members[i]] - x[j][point];
                    }
                }
                WindowRows local =
                        new WindowRows(near, Vectors.gather(y, window.rows()), window.weights(), problem.seed());
                results.set(Arrays.binarySearch(rows, finite[point]), visit.apply(local, Vectors.row(y, point)));
            }
        });
        return results;
    }

    /** The paper's CV_j as a mean over {@code rows}: {@code [adjustment][target]}. */
    public static double[][] crossValidate(
            Problem problem, Space space, int count, List<Adjustment> adjustments, int[] targets, int[] rows) {
        List<double[][]> errors = map(problem, space, count, problem.links(), targets, rows, (local, truth) -> {
            double[][] error = Polynomial.atOrigin(adjustments, local);
            Arrays.setAll(error, a -> Vectors.minus(error[a], truth));
            return error;
        });
        double[] shares = Vectors.shares(problem.table().weights(rows));
        double[][] means = new double[adjustments.size()][targets.length];
        for (int i = 0; i < rows.length; i++) {
            for (int a = 0; a < means.length; a++) {
                Vectors.addScaled(means[a], shares[i], Vectors.times(errors.get(i)[a], errors.get(i)[a]));
            }
        }
        return means;
    }
}
