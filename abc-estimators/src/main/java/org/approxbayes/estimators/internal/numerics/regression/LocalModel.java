package org.approxbayes.estimators.internal.numerics.regression;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Regression;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Response = m(s) + sigma(s) error, fitted in a window, by which rows are moved to the observation. */
public final class LocalModel {
    /** The variance correction stretches or shrinks no residual by more than e to this power. */
    private static final double MAX_LOG_STRETCH = 7;

    private final WindowRows rows;
    private final Regression mean;
    private final double[] offsets;
    private final double[] centres;
    private final @Nullable Regression spread;

    /**
     * Rows as they would be at the observation, all as {@code [response][row]}.
     *
     * @param logStretch the log of sigma(observed) / sigma(s)
     */
    public record Moved(double[][] values, double[][] residuals, double[][] logStretch) {}

    public LocalModel(WindowRows rows, Adjustment adjustment, boolean heteroscedastic) {
        this.rows = rows;
        mean = adjustment.fit(rows);
        centres = Vectors.row(checked(adjustment, mean.predict(rows.origin())), 0);
        offsets = new double[centres.length];
        if (!heteroscedastic) {
            spread = null;
            return;
        }
        double[][] fitted = mean.predict(rows.statistics());
        double[][] logSquares = new double[centres.length][];
        for (int q = 0; q < centres.length; q++) {
            double[] residuals = Vectors.minus(rows.responses()[q], fitted[q]);
            double offset = Vectors.mean(residuals);
            double floor = Math.max(1e-9 * Vectors.sd(residuals), 1e-150);
            offsets[q] = offset;
            logSquares[q] = Vectors.map(residuals, r -> 2 * Math.log(Math.max(Math.abs(r - offset), floor)));
        }
        spread = adjustment.fitSpread(rows.withResponses(logSquares));
    }

    private double[][] checked(Adjustment adjustment, double[][] predicted) {
        if (predicted.length != rows.responses().length
                || !Arrays.stream(predicted).allMatch(p -> p.length == 1 && Double.isFinite(p[0]))) {
            throw new InputException(
                    "the adjustment \"" + adjustment.name()
                            + "\" gave no finite prediction for each quantity at the observation. Use another, or rescale extreme values.");
        }
        return predicted;
    }

    public Moved move(double[][] statistics, double[][] responses) {
        int size = responses[0].length;
        double[][] fitted = mean.predict(statistics);
        double[][] values = new double[centres.length][size];
        double[][] residuals = new double[centres.length][];
        double[][] stretch = spread == null ? new double[centres.length][size] : logStretch(spread, statistics);
        for (int q = 0; q < centres.length; q++) {
            residuals[q] = Vectors.shifted(Vectors.minus(responses[q], fitted[q]), offsets[q], 1);
            for (int i = 0; i < size; i++) {
                values[q][i] =
                        centres[q] + offsets[q] + residuals[q][i] * (spread == null ? 1 : Math.exp(stretch[q][i]));
            }
        }
        return new Moved(values, residuals, stretch);
    }

    double[] centres() {
        double[] sums = centres.clone();
        Vectors.addScaled(sums, 1, offsets);
        return sums;
    }

    private double[][] logStretch(Regression logVariance, double[][] statistics) {
        double[] here = Vectors.row(logVariance.predict(rows.origin()), 0);
        double[][] there = logVariance.predict(statistics);
        return IntStream.range(0, here.length)
                .mapToObj(q -> Vectors.map(
                        there[q], v -> Math.max(-MAX_LOG_STRETCH, Math.min(MAX_LOG_STRETCH, (here[q] - v) / 2))))
                .toArray(double[][]::new);
    }

    /** How far each row's error, through the fitted slopes, moves the whole sample; zeros unless the fit is linear. */
    public double[] tilt() {
        return mean instanceof LinearFit fit ? fit.tilt() : new double[rows.size()];
    }
}
