package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A network of rectified units with linear outputs, trained by Adam in single precision. Every inner loop runs along a layer. */
public final class Perceptron {
    /** Writes the derivative of one row's loss with respect to each output. */
    @FunctionalInterface
    public interface Loss {
        void gradient(int row, float[] outputs, float[] errors);
    }

    private static final float DECAY = 1e-4f;

    /** {@code [layer][input][unit]}; the last input of a layer is its bias. */
    private final float[][][] weights;

    private final float[][][] gradients;
    private final float[][][] momenta;
    private final float[][][] squares;

    private final float[][] errors;
    private final int[] sizes;
    private int steps;

    /** {@code sizes} are those of the input, each hidden layer and the output. */
    public Perceptron(RandomGenerator random, int... sizes) {
        this.sizes = sizes;
        Supplier<float[][][]> zeros = () -> IntStream.range(1, sizes.length)
                .mapToObj(l -> new float[sizes[l - 1] + 1][sizes[l]])
                .toArray(float[][][]::new);
        weights = zeros.get();
        gradients = zeros.get();
        momenta = zeros.get();
        squares = zeros.get();

        errors = Arrays.stream(sizes).mapToObj(float[]::new).toArray(float[][]::new);
        for (int l = 0; l < weights.length; l++) {
            for (float[] row : weights[l]) {
                for (int u = 0; u < row.length; u++) {
                    row[u] = (float) ((2 * random.nextDouble() - 1) * Math.sqrt(6.0 / (sizes[l] + sizes[l + 1])));
                }
            }
        }
    }

    /** A network with the same weights. */
    public Perceptron copy() {
        Perceptron copy = new Perceptron(() -> 0, sizes);
        Arrays.setAll(
                copy.weights, l -> Arrays.stream(weights[l]).map(float[]::clone).toArray(float[][]::new));
        return copy;
    }

    /** Maps {@code [input][point]} to {@code [output][point]}. Safe on several threads once training is over. */
    public double[][] outputs(double[][] x) {
        float[][] layers = Arrays.stream(sizes).mapToObj(float[]::new).toArray(float[][]::new);
        double[][] outputs = new double[sizes[weights.length]][x[0].length];
        for (int i = 0; i < x[0].length; i++) {
            float[] last = forward(x, i, layers);
            for (int k = 0; k < last.length; k++) {
                outputs[k][i] = last[k];
            }
        }
        return outputs;
    }

    private float[] forward(double[][] x, int point, float[][] activations) {
        for (int j = 0; j < x.length; j++) {
            activations[0][j] = (float) x[j][point];
        }
        for (int l = 0; l < weights.length; l++) {
            float[] below = activations[l];
            float[] sums = activations[l + 1];
            System.arraycopy(weights[l][below.length], 0, sums, 0, sums.length);
            for (int j = 0; j < below.length; j++) {
                if (l == 0 || below[j] > 0) {
                    addScaled(sums, below[j], weights[l][j]);
                }
            }
        }
        return activations[weights.length];
    }

    /** One pass over the rows, in the order given, with a step for each batch. */
    public void epoch(double[][] x, int[] rows, int batch, float rate, Loss loss) {
        float[][] layers = Arrays.stream(sizes).mapToObj(float[]::new).toArray(float[][]::new);
        for (int from = 0; from < rows.length; from += batch) {
            float[][][] transposed =
                    Arrays.stream(weights).map(Perceptron::transposed).toArray(float[][][]::new);
            int to = Math.min(rows.length, from + batch);
            for (int i = from; i < to; i++) {
                loss.gradient(rows[i], forward(x, rows[i], layers), errors[weights.length]);
                for (int l = weights.length - 1; l >= 0; l--) {
                    backward(l, layers[l], transposed[l]);
                }
            }
            update(to - from, rate);
        }
    }

    private void backward(int layer, float[] below, float[][] transposed) {
        float[] above = errors[layer + 1];
        addScaled(gradients[layer][below.length], 1, above);
        for (int j = 0; j < below.length; j++) {
            if (layer == 0 || below[j] > 0) {
                addScaled(gradients[layer][j], below[j], above);
            }
        }
        if (layer == 0) {
            return;
        }
        float[] own = errors[layer];
        Arrays.fill(own, 0);
        for (int u = 0; u < above.length; u++) {
            if (above[u] != 0) {
                addScaled(own, above[u], transposed[u]);
            }
        }
        for (int j = 0; j < own.length; j++) {
            own[j] = below[j] > 0 ? own[j] : 0;
        }
    }

    private void update(int batch, float baseRate) {
        steps++;
        float rate = (float) (baseRate * Math.sqrt(1 - Math.pow(0.999, steps)) / (1 - Math.pow(0.9, steps)));
        for (int l = 0; l < weights.length; l++) {
            for (int j = 0; j < weights[l].length; j++) {
                float[] w = weights[l][j];
                float[] g = gradients[l][j];
                float[] m = momenta[l][j];
                float[] v = squares[l][j];
                for (int u = 0; u < w.length; u++) {
                    // The tiny constants keep the sums of idle units from sinking into slow subnormal numbers.
                    float gradient = (g[u] + DECAY * w[u]) / batch + 1e-15f;
                    m[u] = 0.9f * m[u] + 0.1f * gradient;
                    v[u] = 0.999f * v[u] + 0.001f * gradient * gradient + 1e-30f;
                    w[u] -= rate * m[u] / ((float) Math.sqrt(v[u]) + 1e-8f);
                    g[u] = 0;
                }
            }
        }
    }

    private static float[][] transposed(float[][] matrix) {
        float[][] result = new float[matrix[0].length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < result.length; j++) {
                result[j][i] = matrix[i][j];
            }
        }
        return result;
    }

    private static void addScaled(float[] y, float factor, float[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * x[i];
        }
    }
}
