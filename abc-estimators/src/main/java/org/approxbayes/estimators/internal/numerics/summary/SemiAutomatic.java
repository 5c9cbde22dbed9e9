package org.approxbayes.estimators.internal.numerics.summary;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Regression;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.numerics.regression.LinearFit;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.support.internal.Vectors;

/**
 * One summary for each quantity: its predicted mean, from whichever regression predicts it best. Each is in units of
 * its residual SD, so that a quantity about which the data say little has little say in the distance.
 */
public final class SemiAutomatic implements Summariser {
    @Override
    public String name() {
        return "semi-automatic";
    }

    @Override
    public String description() {
        return "each quantity's predicted mean";
    }

    @Override
    public String citation() {
        return "Fearnhead and Prangle (2012), JRSS B 74: semi-automatic summaries";
    }

    @Override
    public Projection fit(Neighbourhood window) {
        WindowRows rows = WindowRows.of(window);
        List<LinearFit> fits = fits(rows);
        int[] best = LinearFit.best(fits);
        Regression means = LinearFit.combined(fits, best);
        double[][] fitted = means.predict(rows.statistics());
        double[] factors = IntStream.range(0, fitted.length)
                .mapToDouble(q -> {
                    double spread = Math.max(
                            Vectors.sd(Vectors.minus(rows.responses()[q], fitted[q]), rows.weights()),
                            0.01 * Vectors.sd(rows.responses()[q], rows.weights()));
                    return spread > 0 ? 1 / spread : 0;
                })
                .toArray();
        double coefficients =
                Arrays.stream(best).map(f -> fits.get(f).coefficients()).sum();
        return new LearnedProjection(
                x -> {
                    double[][] predicted = means.predict(x);
                    Arrays.setAll(predicted, q -> Vectors.shifted(predicted[q], 0, factors[q]));
                    return predicted;
                },
                coefficients / Vectors.effectiveSize(rows.weights()));
    }

    /** On all statistics, and on those that selection keeps, which can then afford more terms. */
    private static List<LinearFit> fits(WindowRows rows) {
        int[] kept = Subset.select(rows).kept();
        Basis onKept = Features.richest(
                new WindowRows(Vectors.pick(rows.statistics(), kept), rows.responses(), rows.weights(), rows.seed()));
        double penalty = 1 / Vectors.effectiveSize(rows.weights());
        return List.of(
                new LinearFit(rows, Basis.polynomial(1), penalty),
                new LinearFit(rows, x -> onKept.terms(Vectors.pick(x, kept)), penalty));
    }
}
