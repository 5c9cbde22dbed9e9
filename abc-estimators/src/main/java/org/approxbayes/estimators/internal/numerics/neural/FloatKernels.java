package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;

/**
 * The inner loops of the networks, in single precision.
 *
 * <p>Each loop is short, and indexes every array by the same variable, since only such loops does the JIT compiler turn
 * into vector instructions. None sums across its elements or calls an inexact function, so the bits do not depend on
 * whether it was vectorised, or how widely.
 */
final class FloatKernels {
    /** Beside 1, e^-30 is lost in rounding, and its products stay clear of the slow subnormal numbers. */
    private static final float LEAST_EXPONENT = -30;

    private FloatKernels() {}

    /**
     * One row of a matrix product: sets the first {@code n} of {@code sum} to the sum of {@code factors[k] * rows[k]} over k from
     * {@code from} to before {@code to}. Rows go four at a time. Java 17 vectorises no larger block dependably, and a fused
     * multiply-add gains little here and is very slow on a processor without one.
     */
    static void combine(float[] sum, float[] factors, float[][] rows, int from, int to, int n) {
        Arrays.fill(sum, 0, n, 0);
        int k = from;
        for (; k + 4 <= to; k += 4) {
            addFour(sum, factors, rows, k, n);
        }
        for (; k < to; k++) {
            add(sum, factors[k], rows[k], n);
        }
    }

    private static void addFour(float[] sum, float[] factors, float[][] rows, int k, int n) {
        float a = factors[k];
        float b = factors[k + 1];
        float c = factors[k + 2];
        float d = factors[k + 3];
        float[] as = rows[k];
        float[] bs = rows[k + 1];
        float[] cs = rows[k + 2];
        float[] ds = rows[k + 3];
        for (int i = 0; i < n; i++) {
            sum[i] += (a * as[i] + b * bs[i]) + (c * cs[i] + d * ds[i]);
        }
    }

    /** Replaces x by x (1 + x / sqrt(4 + x^2)) / 2, which has the shape of SiLU without its exponential. */
    static void activate(float[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] *= 0.5f + 0.5f * (x[i] * (1 / (float) Math.sqrt(4 + x[i] * x[i])));
        }
    }

    /** The same, and writes the derivative to {@code slopes}. */
    static void activate(float[] x, float[] slopes, int n) {
        for (int i = 0; i < n; i++) {
            slopes[i] = x[i] * (1 / (float) Math.sqrt(4 + x[i] * x[i]));
        }
        for (int i = 0; i < n; i++) {
            x[i] *= 0.5f + 0.5f * slopes[i];
        }
        for (int i = 0; i < n; i++) {
            slopes[i] = 0.5f + slopes[i] * (1 - 0.5f * slopes[i] * slopes[i]);
        }
    }

    /** Replaces x by x / sqrt(1 + (x / limit)^2), which stays within the limit, and writes the derivative to {@code slopes}. */
    static void bound(float[] x, float limit, float[] slopes, int n) {
        float factor = 1 / (limit * limit);
        for (int i = 0; i < n; i++) {
            slopes[i] = 1 / (float) Math.sqrt(1 + factor * x[i] * x[i]);
        }
        multiply(x, slopes, n);
        for (int i = 0; i < n; i++) {
            slopes[i] *= slopes[i] * slopes[i];
        }
    }

    /** Sets y to exp(sign x), as a Taylor polynomial at a 32nd of that, squared five times. Within ±10 it is right to 1e-5. */
    static void exp(float[] y, float sign, float[] x, int n) {
        for (int i = 0; i < n; i++) {
            y[i] = Math.max(sign * x[i], LEAST_EXPONENT) * (1f / 32);
        }
        for (int i = 0; i < n; i++) {
            float t = y[i];
            y[i] = 1 + t * (1 + t * (1f / 2 + t * (1f / 6 + t * (1f / 24 + t * (1f / 120 + t * (1f / 720))))));
        }
        for (int i = 0; i < n; i++) {
            float t = y[i] * y[i];
            t *= t;
            t *= t;
            t *= t;
            y[i] = t * t;
        }
    }

    static void multiply(float[] y, float[] x, int n) {
        for (int i = 0; i < n; i++) {
            y[i] *= x[i];
        }
    }

    static void add(float[] y, float factor, float[] x, int n) {
        for (int i = 0; i < n; i++) {
            y[i] += factor * x[i];
        }
    }

    /** Moves y the given share of the way to x. */
    static void approach(float[] y, float share, float[] x, int n) {
        for (int i = 0; i < n; i++) {
            y[i] += share * (x[i] - y[i]);
        }
    }

    static float[] narrowed(double[] x) {
        float[] narrow = new float[x.length];
        for (int i = 0; i < x.length; i++) {
            narrow[i] = (float) x[i];
        }
        return narrow;
    }
}
