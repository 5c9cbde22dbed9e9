package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.density.QuickDensity;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.support.internal.Vectors;

/** The posterior density that a specification gives when other rows are the observation. */
public final class LocalDensity {
    /** Rows in all windows together. If each row's own window would exceed that, they are wide, and near rows share one. */
    private static final int ALL_WINDOWS = 60_000;

    private LocalDensity() {}

    /**
     * The log densities, in the quantities' own units and up to a constant for each row, at points that are {@code
     * [target][point]} with as many points for each of the {@code rows} in turn. It is negative infinity where no fit is possible.
     */
    public static double[] at(
            Problem problem, Specification specification, int[] targets, int[] rows, double[][] points) {
        MovedWindows windows = new MovedWindows(
                problem,
                specification,
                targets,
                rows,
                specification.space().squaredDistances().clone());
        List<Link> links =
                Arrays.stream(targets).mapToObj(specification.links()::get).toList();
        int each = points[0].length / rows.length;
        double[] logs = Vectors.filled(points[0].length, Double.NEGATIVE_INFINITY);
        windows.forEach(ALL_WINDOWS / Math.min(specification.window().size(), MovedWindows.MOST_ROWS), fit -> {
            int[] own = Arrays.stream(fit.served())
                    .flatMap(i -> IntStream.range(i * each, (i + 1) * each))
                    .toArray();
            WindowRows asked = windows.asked(
                    fit,
                    Arrays.stream(own).map(k -> k / each).toArray(),
                    IntStream.range(0, targets.length)
                            .mapToObj(t -> links.get(t).forward(Vectors.gather(points[t], own)))
                            .toArray(double[][]::new));
            double[] found = overModes(fit, asked);
            for (int t = 0; t < targets.length; t++) {
                Vectors.addScaled(found, 1, Vectors.map(asked.responses()[t], links.get(t)::logSlopeAt));
            }
            Vectors.scatter(found, own, logs);
        });
        return Vectors.map(logs, log -> Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY);
    }

    private static double[] overModes(MovedWindows.Fit fit, WindowRows asked) {
        double[] logs = Vectors.filled(asked.size(), Double.NEGATIVE_INFINITY);
        for (int p = 0; p < fit.parts().size(); p++) {
            int part = p;
            double[] weights = Vectors.gather(fit.weights(), fit.parts().get(p));
            if (Vectors.where(weights.length, i -> weights[i] > 0).length > fit.moved().length + 1) {
                double[] own = inMode(
                        Vectors.gather(fit.moved(), fit.parts().get(p)),
                        weights,
                        fit.model()
                                .move(
                                        asked,
                                        IntStream.range(0, fit.parts().size())
                                                .mapToObj(k -> Vectors.range(k == part ? logs.length : 0))
                                                .toList()));
                Arrays.setAll(logs, i -> Double.isFinite(own[i]) ? Vectors.logSumExp(logs[i], own[i]) : logs[i]);
            }
        }
        return logs;
    }

    /** The density of one mode's adjusted rows, times their weight. */
    private static double[] inMode(double[][] sample, double[] weights, LocalModel.Moved asked) {
        Gaussian shape = Gaussian.fit(sample, weights);
        double[] logs = new QuickDensity(shape.whiten(sample), weights).logDensities(shape.whiten(asked.values()));
        Arrays.stream(asked.logStretch()).forEach(stretch -> Vectors.addScaled(logs, 1, stretch));
        return Vectors.shifted(logs, shape.logDeterminant() - Math.log(Vectors.sum(weights)), 1);
    }
}
