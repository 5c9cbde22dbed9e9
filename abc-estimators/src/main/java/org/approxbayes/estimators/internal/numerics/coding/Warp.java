package org.approxbayes.estimators.internal.numerics.coding;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Vectors;

/**
 * Brings a column near to a standard normal shape by asinh((x - centre) / width), the S_U family of Johnson (1949). That is a
 * straight line for a large width, a logarithm for a small one with the centre at an end, and with the centre at the median draws heavy tails in.
 * Being smooth, it keeps a linear model linear, which ranks would not.
 *
 * @param width infinite for the straight line
 */
public record Warp(double centre, double width, double location, double scale) implements DoubleUnaryOperator {
    /** The quantiles that are matched to the normal's: 0.5% to 99.5%. */
    private static final int LEVELS = 100;

    /** A curve must mend this share of the quantiles' variance, and this over the rows, which is what chance may leave. */
    private static final double WORTHWHILE = 0.01;

    private static final double CHANCE = 5;

    /**
     * Tails on both sides are drawn in only until this share is left, about that of Student's t with two degrees of freedom. They
     * often come from a spread that varies with the parameters, and bending them would make curves of linear relations.
     */
    private static final double HEAVY = 0.15;

    /** Values beyond this many SDs are drawn in logarithmically, so that an outlier cannot swamp a network. */
    private static final double FAR = 5;

    /** Widths are tried in steps of 4, down to a millionth of the range. */
    private static final int WIDTHS = 11;

    private static final double[] NORMAL = IntStream.range(0, LEVELS)
            .mapToDouble(k -> StandardNormal.quantile((k + 0.5) / LEVELS))
            .toArray();

    /** The weights make the shape that of the prior, wherever a sampler has put the rows. */
    public static Warp fit(double[] column, double[] weights) {
        WeightedSample sample = new WeightedSample(column, weights, false);
        double[] quantiles = IntStream.range(0, LEVELS)
                .mapToDouble(k -> sample.quantile((k + 0.5) / LEVELS))
                .toArray();
        double range = quantiles[LEVELS - 1] - quantiles[0];
        if (!(range > 0)) {
            double sd = Vectors.sd(column);
            return new Warp(quantiles[0], Double.POSITIVE_INFINITY, 0, sd > 0 ? sd : 1);
        }
        double median = quantiles[LEVELS / 2];
        Warp best = standardised(median, Double.POSITIVE_INFINITY, quantiles);
        double least = best.misfit(quantiles) - WORTHWHILE - CHANCE / sample.effectiveSize();
        boolean oneSign = quantiles[0] >= 0 || quantiles[LEVELS - 1] <= 0;
        for (double centre : new double[] {quantiles[0], quantiles[LEVELS - 1], oneSign ? 0 : quantiles[0]}) {
            for (int k = 0; k < WIDTHS; k++) {
                Warp warp = standardised(centre, range / Math.pow(4, k), quantiles);
                double misfit = warp.misfit(quantiles);
                if (misfit < least) {
                    best = warp;
                    least = misfit;
                }
            }
        }

        for (int k = 0; k < WIDTHS && least > HEAVY; k++) {
            Warp warp = standardised(median, range / Math.pow(4, k + 1), quantiles);
            if (warp.misfit(quantiles) < least) {
                best = warp;
                least = warp.misfit(quantiles);
            }
        }
        return best;
    }

    /** Each of {@code [column][row]} by its own warp. */
    public static double[][] apply(List<Warp> warps, double[][] columns) {
        return IntStream.range(0, columns.length)
                .mapToObj(j -> Vectors.map(columns[j], warps.get(j)))
                .toArray(double[][]::new);
    }

    private static Warp standardised(double centre, double width, double[] quantiles) {
        double[] bent = Vectors.map(quantiles, x -> bend(x - centre, width));
        return new Warp(centre, width, Vectors.mean(bent), Vectors.sd(bent));
    }

    /** One minus the squared correlation with the normal's quantiles. */
    private double misfit(double[] quantiles) {
        double correlation = Vectors.dot(Vectors.map(quantiles, this), NORMAL) / LEVELS / Vectors.sd(NORMAL);
        return 1 - correlation * correlation;
    }

    private static double bend(double x, double width) {
        if (Double.isInfinite(width)) {
            return x;
        }
        double z = Math.min(1e150, Math.abs(x) / width);
        return Math.copySign(Math.log(z + Math.sqrt(1 + z * z)), x);
    }

    @Override
    public double applyAsDouble(double x) {
        double z = (bend(x - centre, width) - location) / scale;
        return Math.abs(z) <= FAR ? z : Math.copySign(FAR + Math.log1p(Math.min(1e30, Math.abs(z)) - FAR), z);
    }
}
