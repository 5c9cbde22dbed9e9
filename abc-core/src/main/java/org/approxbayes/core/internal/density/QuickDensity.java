package org.approxbayes.core.internal.density;

import java.util.stream.IntStream;
import org.approxbayes.core.internal.support.Vectors;

/** A density of values with variance near 1, cheap enough to fit thousands of times: binned kernels over a heavy-tailed floor. */
public final class QuickDensity {
    private static final int BINS = 160;
    private static final double HALF_WIDTH = 6;
    private static final double STEP = 2 * HALF_WIDTH / BINS;
    /** The share of a Cauchy mixed in, so that one stray value cannot decide a comparison. */
    private static final double FLOOR = 0.01;

    private final double[] heights = new double[BINS + 2];

    /** {@code shares} sum to 1, and are worth {@code size} equal weights. */
    public QuickDensity(double[] values, double[] shares, double size) {
        double[] counts = new double[BINS + 2];
        for (int i = 0; i < values.length; i++) {
            double at = (values[i] + HALF_WIDTH) / STEP;
            if (at >= 0 && at <= BINS) {
                int bin = (int) at;
                counts[bin] += shares[i] * (1 - (at - bin));
                counts[bin + 1] += shares[i] * (at - bin);
            }
        }
        double[] cumulative = Vectors.cumulative(counts);
        double quartiles = (Vectors.lowerBound(cumulative, 0.75) - Vectors.lowerBound(cumulative, 0.25)) * STEP / 1.349;
        double bandwidth = Math.max(0.5, Math.min(1, quartiles) * Math.pow(size, -0.2) / STEP);
        int reach = (int) Math.ceil(4 * bandwidth);
        double[] kernel = Vectors.shares(IntStream.rangeClosed(-reach, reach).mapToDouble(lag -> Math.exp(-lag * lag / (2 * bandwidth * bandwidth))).toArray());
        for (int bin = 0; bin < counts.length; bin++) {
            for (int to = Math.max(0, bin - reach); counts[bin] > 0 && to <= Math.min(BINS, bin + reach); to++) { heights[to] += counts[bin] * kernel[to - bin + reach] / STEP; }
        }
    }

    public double at(double z) {
        double at = (z + HALF_WIDTH) / STEP;
        int bin = (int) at;
        double smoothed = at >= 0 && at <= BINS ? heights[bin] + (at - bin) * (heights[bin + 1] - heights[bin]) : 0;
        return (1 - FLOOR) * smoothed + FLOOR / (Math.PI * (1 + z * z));
    }
}
