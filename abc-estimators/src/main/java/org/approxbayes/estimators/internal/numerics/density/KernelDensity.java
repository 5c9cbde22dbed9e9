package org.approxbayes.estimators.internal.numerics.density;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/** A Gaussian kernel density estimate of a weighted sample. */
public final class KernelDensity {
    /** Beyond this many bandwidths a kernel is under 2e-8 of its peak. */
    private static final double REACH = 6;

    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
    /** The pilot density only sets bandwidths, so its value at this many quantiles serves for all points. */
    private static final int KNOTS = 100;
    /** Unbounded, the root law would spread a lone value over the whole line. */
    private static final double MOST_WIDENING = 5;
    /** Over 16 spreads this makes a bin 0.04 of one, a small part of any pilot bandwidth. */
    private static final int BINS = 400;

    private final WeightedSample sample;
    private final double bandwidth;

    /** Each value's bandwidth, and the largest of them. */
    private final double[] widths;

    private final double widest;

    /** With one bandwidth for all values. */
    public KernelDensity(WeightedSample sample, double bandwidth) {
        this(sample, bandwidth, Vectors.filled(sample.values.length, bandwidth));
    }

    private KernelDensity(WeightedSample sample, double bandwidth, double[] widths) {
        this.sample = sample;
        this.bandwidth = bandwidth;
        this.widths = widths;
        this.widest = Vectors.max(widths);
    }

    /** With a plug-in bandwidth, widened where values are sparse by the root law of Abramson (1982), or single rows would show as spikes. */
    public static KernelDensity of(WeightedSample sample) {
        KernelDensity pilot = new KernelDensity(sample, plugIn(sample));
        double[] knots = IntStream.rangeClosed(0, KNOTS)
                .mapToDouble(i -> sample.quantile((1 - Math.cos(Math.PI * i / KNOTS)) / 2))
                .toArray();
        double[] heights = Vectors.map(knots, pilot::at);
        double typical = Math.exp(IntStream.range(1, 20)
                .mapToDouble(i -> Math.log(pilot.at(sample.quantile(i / 20.0)) + Double.MIN_NORMAL))
                .average()
                .orElseThrow());
        return new KernelDensity(
                sample,
                pilot.bandwidth,
                Vectors.map(
                        sample.values,
                        y -> pilot.bandwidth
                                * Math.max(
                                        1,
                                        Math.min(
                                                MOST_WIDENING,
                                                Math.sqrt(typical
                                                        / heights[Math.min(KNOTS, Vectors.lowerBound(knots, y))])))));
    }

    /** The two-stage direct plug-in bandwidth (Sheather and Jones 1991), with the effective sample size for n. */
    private static double plugIn(WeightedSample sample) {
        double spread = sample.spread();
        double n = sample.effectiveSize();
        double centre = sample.quantile(0.5);
        double step = 16.0 / BINS;
        double[] counts = new double[BINS + 2];
        for (int i = 0; i < sample.values.length; i++) {
            double at = (sample.values[i] - centre) / spread / step + BINS / 2.0;
            if (at >= 0 && at <= BINS) {
                counts[(int) at] += sample.shares[i] * (1 - at % 1);
                counts[(int) at + 1] += sample.shares[i] * (at % 1);
            }
        }
        double[] pairs = new double[counts.length];
        for (int lag = 0; lag < pairs.length; lag++) {
            for (int i = lag; i < counts.length; i++) {
                pairs[lag] += (lag == 0 ? 1 : 2) * counts[i] * counts[i - lag];
            }
        }
        double psi8 = 105 / (32 * Math.sqrt(Math.PI));
        double psi6 = functional(
                pairs, step, Math.pow(30 / (ROOT_TWO_PI * psi8 * n), 1.0 / 9), 7, s -> ((s - 15) * s + 45) * s - 15);
        double psi4 =
                functional(pairs, step, Math.pow(-6 / (ROOT_TWO_PI * psi6 * n), 1.0 / 7), 5, s -> (s - 6) * s + 3);
        double plugged = Math.pow(1 / (2 * Math.sqrt(Math.PI) * psi4 * n), 0.2);
        return spread * (Double.isFinite(plugged) ? plugged : 1.06 * Math.pow(n, -0.2));
    }

    /** The integral of the density times one of its even derivatives; {@code hermite} takes z squared. */
    private static double functional(
            double[] pairs, double step, double pilot, int power, DoubleUnaryOperator hermite) {
        double sum = 0;
        for (int lag = 0; lag < pairs.length; lag++) {
            double square = Math.pow(lag * step / pilot, 2);
            sum += pairs[lag] * hermite.applyAsDouble(square) * Math.exp(-square / 2);
        }
        return sum / (ROOT_TWO_PI * Math.pow(pilot, power));
    }

    public double bandwidth() {
        return bandwidth;
    }

    public double at(double y) {
        double sum = 0;
        for (int i = Vectors.lowerBound(sample.values, y - REACH * widest);
                i < sample.values.length && sample.values[i] <= y + REACH * widest;
                i++) {
            sum += sample.shares[i] * kernel(i, y);
        }
        return sum;
    }

    private double kernel(int i, double y) {
        double z = (y - sample.values[i]) / widths[i];
        return Math.abs(z) > REACH ? 0 : Math.exp(-z * z / 2) / (ROOT_TWO_PI * widths[i]);
    }

    /** The standard error, from each row's influence: its own kernel, and its shift of the whole sample. */
    public double error(double y, double[] shifts) {
        double density = at(y);
        double slope = (at(y + bandwidth) - at(y - bandwidth)) / (2 * bandwidth);
        double variance = 0;
        for (int i = 0; i < sample.values.length; i++) {
            double influence = sample.shares[i] * (kernel(i, y) - density) - slope * shifts[sample.positions[i]];
            variance += influence * influence;
        }
        return Math.sqrt(variance);
    }
}
