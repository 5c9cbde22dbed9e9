package org.approxbayes.estimators.internal.numerics.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.algebra.Standardiser;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.support.internal.Vectors;

/** PLS components of the standardised statistics: the fewest whose held-out error is within 1% of the least. */
public final class PartialLeastSquares implements Summariser {
    /** A window in more dimensions than this is no longer local. */
    private static final int MOST_COMPONENTS = 20;
    /** Only the number of components is chosen, which needs no finer estimate. */
    private static final int FOLDS = 4;

    /** A component's weights on the statistics, for a score of variance 1, and its slope for each response. */
    private record Component(double[] weights, double[] slopes) {}

    @Override
    public String name() {
        return "pls";
    }

    @Override
    public String description() {
        return "partial least squares components";
    }

    @Override
    public String citation() {
        return "Wegmann, Leuenberger and Excoffier (2009), Genetics 182: partial least squares summaries";
    }

    /** Semi-automatic summaries span what it would find, in fewer dimensions. */
    @Override
    public boolean automatic() {
        return false;
    }

    @Override
    public Projection fit(Neighbourhood window) {
        Standardiser scales = Standardiser.of(window.statistics(), window.weights());
        WindowRows rows = new WindowRows(
                scales.apply(window.statistics()),
                Standardiser.of(window.responses(), window.weights()).apply(window.responses()),
                window.weights(),
                0);
        List<Component> all = components(rows);
        double[] errors = new double[all.size()];
        int[] byResponse = Vectors.order(rows.responses()[0]);
        for (int fold = 0; fold < FOLDS && rows.size() >= 3 * FOLDS; fold++) {
            int held = fold;
            Function<Boolean, WindowRows> part = inside -> rows.subset(Vectors.gather(
                    byResponse, Vectors.where(rows.size(), i -> (i % FOLDS == held) == inside)));
            addErrors(components(part.apply(false)), part.apply(true), errors);
        }
        int count = 1
                + IntStream.range(0, errors.length)
                        .filter(k -> errors[k] <= 1.01 * Vectors.min(errors))
                        .findFirst()
                        .orElse(0);
        double[][] matrix = all.isEmpty()
                ? new double[1][scales.means().length]
                : all.stream().limit(count).map(Component::weights).toArray(double[][]::new);
        return x -> Matrices.times(matrix, scales.apply(x));
    }

    private static void addErrors(List<Component> components, WindowRows test, double[] errors) {
        double[][] residuals = Vectors.gather(test.responses(), Vectors.range(test.size()));
        for (int k = 0; k < errors.length; k++) {
            double[] score = k < components.size()
                    ? Matrices.times(new double[][] {components.get(k).weights()}, test.statistics())[0]
                    : null;
            for (int q = 0; q < residuals.length; q++) {
                if (score != null) {
                    Vectors.addScaled(residuals[q], -components.get(k).slopes()[q], score);
                }
                errors[k] += Vectors.dot(Vectors.times(residuals[q], residuals[q]), test.weights());
            }
        }
    }

    /** SIMPLS (de Jong 1993): each component has the most covariance with the responses among those uncorrelated with the earlier. */
    private static List<Component> components(WindowRows rows) {
        double[][] x = Matrices.centred(rows.statistics(), rows.weights());
        double[][] original = Arrays.stream(Matrices.centred(rows.responses(), rows.weights()))
                .map(y -> Matrices.times(x, y))
                .toArray(double[][]::new);
        double[][] cross = Arrays.stream(original).map(double[]::clone).toArray(double[][]::new);
        List<double[]> loadings = new ArrayList<>();
        List<Component> components = new ArrayList<>();
        while (components.size() < Math.min(MOST_COMPONENTS, x.length)) {
            Matrices.Eigen eigen = Matrices.eigen(Matrices.gram(cross));
            if (eigen.values()[0] < 1e-14) {
                break;
            }
            double[] direction = Matrices.times(new double[][] {eigen.vectors()[0]}, cross)[0];
            double[] score = Matrices.times(new double[][] {direction}, x)[0];
            double[] weights = Vectors.shifted(direction, 0, 1 / Math.sqrt(Vectors.dot(score, score)));
            components.add(new Component(weights, Matrices.times(original, weights)));
            double[] loading = Matrices.times(x, score);
            loadings.forEach(earlier -> Vectors.addScaled(loading, -Vectors.dot(earlier, loading), earlier));
            double[] unit = Vectors.shifted(loading, 0, 1 / Math.sqrt(Vectors.dot(loading, loading)));
            loadings.add(unit);
            for (double[] column : cross) {
                Vectors.addScaled(column, -Vectors.dot(unit, column), unit);
            }
        }
        return components;
    }
}
