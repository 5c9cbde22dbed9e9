package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Minus the log density of some targets, each under a mixture of normals. For each target and component the network gives
 * a logit, a mean and a log SD. A target that stands for an interval has the mixture's mean density over that interval.
 */
final class MixtureLoss implements Loss {
    static final int OUTPUTS_PER_COMPONENT = 3;

    /** Logits and log SDs stay within this: no component is narrower than a 3,000th of the linear fit's residuals. */
    static final float LIMIT = 8;

    /** Over an interval of fewer SDs, the density at the centre stands for the mean density. */
    private static final double NARROW = 0.02;

    /** In a check, no value counts for more than one five SDs out, so that a single outlier does not pick the state to keep. */
    private static final double WORST = 13;

    /** In training, no value pulls harder than one this many SDs out, so that it does not take over its batch. */
    private static final float FAR = 4;

    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    private final int components;
    private final int firstTarget;
    private final int[] intervals;

    // By component and point: the mixing weights, one over the SDs, the log densities and then the responsibilities,
    // the
    // derivatives of the log densities by the mean (in SDs) and by the log SD, and the slopes of the two bounds.
    private final float[][] shares;
    private final float[][] precisions;
    private final float[][] logs;
    private final float[][] byMean;
    private final float[][] byScale;
    private final float[][] logitSlopes;
    private final float[][] scaleSlopes;
    private final float[] top;
    private final float[] total;
    private final float[] allShares;

    /**
     * Targets are the columns from {@code firstTarget} on. For each, {@code intervals} has the column that says how far it
     * reaches below, followed by the one for above; or -1.
     */
    MixtureLoss(int components, int firstTarget, int[] intervals, int capacity) {
        this.components = components;
        this.firstTarget = firstTarget;
        this.intervals = intervals;
        shares = new float[components][capacity];
        precisions = new float[components][capacity];
        logs = new float[components][capacity];
        byMean = new float[components][capacity];
        byScale = new float[components][capacity];
        logitSlopes = new float[components][capacity];
        scaleSlopes = new float[components][capacity];
        top = new float[capacity];
        total = new float[capacity];
        allShares = new float[capacity];
    }

    /** Components that differ a little, so that training can part them, and that add up to nearly a standard normal. */
    static float[] biases(int targets, int components) {
        float[] biases = new float[targets * components * OUTPUTS_PER_COMPONENT];
        for (int c = 0; c < targets * components && components > 1; c++) {
            float place = 2f * (c % components) / (components - 1) - 1;
            biases[c * OUTPUTS_PER_COMPONENT + 1] = 0.5f * place;
            biases[c * OUTPUTS_PER_COMPONENT + 2] = c % components % 2 == 0 ? -0.12f : 0.02f;
        }
        return biases;
    }

    /** Where the logit of a component stands among the outputs. Its mean and log SD follow. */
    private int output(int target, int component) {
        return (target * components + component) * OUTPUTS_PER_COMPONENT;
    }

    @Override
    public double sum(float[][] columns, float[][] outputs, int n) {
        double[] each = new double[n];
        double sum = 0;
        for (int j = 0; j < intervals.length; j++) {
            logDensities(j, columns, outputs, n, each, 0);
            for (double log : each) {
                sum += Math.min(-log, WORST);
            }
        }
        return sum;
    }

    /** Writes one target's log densities to {@code into}, from {@code offset} on. */
    void logDensities(int target, float[][] columns, float[][] outputs, int n, double[] into, int offset) {
        evaluate(target, columns, outputs, n);
        for (int i = 0; i < n; i++) {
            into[offset + i] = top[i] + Math.log(total[i] / (allShares[i] * ROOT_TWO_PI));
        }
    }

    @Override
    public void differentiate(float[][] columns, float[][] outputs, float[][] errors, int n) {
        for (int j = 0; j < intervals.length; j++) {
            evaluate(j, columns, outputs, n);
            for (int k = 0; k < components; k++) {
                int at = output(j, k);
                float[] responsibility = logs[k];
                divide(responsibility, total, n);
                clamp(byMean[k], FAR, n);
                clamp(byScale[k], FAR * FAR, n);
                divide(shares[k], allShares, n);
                FloatKernels.add(shares[k], -1, responsibility, n);
                product(errors[at], 1, shares[k], logitSlopes[k], n);
                product(errors[at + 1], -1, responsibility, byMean[k], n);
                FloatKernels.multiply(errors[at + 1], precisions[k], n);
                product(errors[at + 2], -1, responsibility, byScale[k], n);
                FloatKernels.multiply(errors[at + 2], scaleSlopes[k], n);
            }
        }
    }

    /** Leaves the density, times root two pi, as exp(top) total / allShares. */
    private void evaluate(int target, float[][] columns, float[][] outputs, int n) {
        Arrays.fill(top, Float.NEGATIVE_INFINITY);
        Arrays.fill(total, 0);
        Arrays.fill(allShares, 0);
        for (int k = 0; k < components; k++) {
            int at = output(target, k);
            FloatKernels.bound(outputs[at], LIMIT, logitSlopes[k], n);
            FloatKernels.bound(outputs[at + 2], LIMIT, scaleSlopes[k], n);
            FloatKernels.exp(shares[k], 1, outputs[at], n);
            FloatKernels.exp(precisions[k], -1, outputs[at + 2], n);
            FloatKernels.add(allShares, 1, shares[k], n);
            normal(k, columns[firstTarget + target], outputs[at + 1], outputs[at + 2], n);
            if (intervals[target] >= 0) {
                overIntervals(k, columns[intervals[target]], columns[intervals[target] + 1], n);
            }
            FloatKernels.add(logs[k], 1, outputs[at], n);
            raise(top, logs[k], n);
        }
        for (float[] component : logs) {
            FloatKernels.add(component, -1, top, n);
            FloatKernels.exp(component, 1, component, n);
            FloatKernels.add(total, 1, component, n);
        }
    }

    private void normal(int component, float[] values, float[] means, float[] logSds, int n) {
        float[] z = byMean[component];
        float[] precision = precisions[component];
        float[] log = logs[component];
        float[] slope = byScale[component];
        for (int i = 0; i < n; i++) {
            z[i] = (values[i] - means[i]) * precision[i];
        }
        for (int i = 0; i < n; i++) {
            log[i] = -0.5f * z[i] * z[i] - logSds[i];
        }
        for (int i = 0; i < n; i++) {
            slope[i] = z[i] * z[i] - 1;
        }
    }

    /** The interval is mirrored to lie mostly above 0, and one in the tail is taken relative to the density at its near end. */
    private void overIntervals(int component, float[] below, float[] above, int n) {
        for (int i = 0; i < n; i++) {
            double precision = precisions[component][i];
            if ((below[i] + above[i]) * precision < NARROW) {
                continue;
            }
            double low = byMean[component][i] - below[i] * precision;
            double high = byMean[component][i] + above[i] * precision;
            double sign = low + high < 0 ? -1 : 1;
            double near = sign > 0 ? low : -high;
            double far = sign > 0 ? high : -low;
            double logUnit = near > 0 ? -near * near / 2 : 0;
            double atNear = near > 0 ? 1 : Math.exp(-near * near / 2);
            double atFar = Math.exp(-far * far / 2 - logUnit);
            double mass = (near > 0 ? mills(near) : ROOT_TWO_PI - atNear * mills(-near)) - atFar * mills(far);
            logs[component][i] = (float) (logUnit + Math.log(mass / (below[i] + above[i])));
            byMean[component][i] = (float) (sign * (atNear - atFar) / mass);
            byScale[component][i] = (float) ((near * atNear - far * atFar) / mass);
        }
    }

    /** The normal tail beyond z over the density at z (Abramowitz and Stegun 26.2.17). The tail is right to 1e-7. */
    private static double mills(double z) {
        double t = 1 / (1 + 0.2316419 * z);
        return t * (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
    }

    /** One draw of a target for one point. */
    double sample(int target, float[][] outputs, int point, RandomGenerator random) {
        int chosen = 0;
        double sum = 0;
        for (int k = 0; k < components; k++) {
            double share = Math.exp(bounded(outputs[output(target, k)][point]));
            sum += share;
            chosen = random.nextDouble() * sum < share ? k : chosen;
        }
        int at = output(target, chosen);
        return outputs[at + 1][point] + Math.exp(bounded(outputs[at + 2][point])) * random.nextGaussian();
    }

    static double bounded(double output) {
        return output / Math.sqrt(1 + output * output / (LIMIT * LIMIT));
    }

    private static void divide(float[] y, float[] x, int n) {
        for (int i = 0; i < n; i++) {
            y[i] /= x[i];
        }
    }

    private static void product(float[] y, float sign, float[] a, float[] b, int n) {
        for (int i = 0; i < n; i++) {
            y[i] = sign * a[i] * b[i];
        }
    }

    private static void clamp(float[] y, float limit, int n) {
        for (int i = 0; i < n; i++) {
            y[i] = Math.max(-limit, Math.min(limit, y[i]));
        }
    }

    private static void raise(float[] y, float[] x, int n) {
        for (int i = 0; i < n; i++) {
            y[i] = Math.max(y[i], x[i]);
        }
    }
}
