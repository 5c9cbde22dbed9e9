package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The working arrays for taking a batch forward and back through a network. Each node is a row with one value for each point.
 * Products are quickest over a multiple of four rows, so every list of rows ends in spare ones that count for 0.
 */
final class Pass {
    static final int SPARE = 4;

    private final Wiring wiring;
    private final int capacity;
    private final float[][] values;
    private final float[][][] sources;
    private final float[] factors;

    /** {@code [input][point]}, for the caller to fill. */
    final float[][] inputs;

    final float[][] outputs;

    Pass(Wiring wiring, int capacity) {
        this.wiring = wiring;
        this.capacity = capacity;
        values = new float[wiring.nodes][capacity];
        Arrays.fill(values[0], 1);
        sources = wiring.layers.stream()
                .map(layer -> rows(values, Arrays.stream(layer.sources())))
                .toArray(float[][][]::new);
        factors = new float[wiring.nodes + SPARE];
        inputs = Arrays.copyOfRange(values, 1, 1 + wiring.inputs);
        outputs = Arrays.copyOfRange(values, wiring.last().first(), wiring.nodes);
    }

    private static float[][] rows(float[][] all, IntStream nodes) {
        return IntStream.concat(nodes, Arrays.stream(new int[SPARE]))
                .mapToObj(node -> all[node])
                .toArray(float[][]::new);
    }

    static int inFours(int count) {
        return (count + 3) / 4 * 4;
    }

    void forward(float[] weights, int n) {
        forward(weights, n, null);
    }

    private void forward(float[] weights, int n, float @Nullable [][] slopes) {
        for (int l = 0; l < sources.length; l++) {
            Wiring.Layer layer = wiring.layers.get(l);
            for (int u = 0; u < layer.units(); u++) {
                int reach = layer.reach()[u];
                System.arraycopy(weights, layer.start()[u], factors, 0, reach);
                Arrays.fill(factors, reach, inFours(reach), 0);
                FloatKernels.combine(values[layer.first() + u], factors, sources[l], 0, inFours(reach), n);
            }
            for (int node = layer.first(); l + 1 < sources.length && node < layer.first() + layer.units(); node++) {
                if (slopes == null) {
                    FloatKernels.activate(values[node], n);
                } else {
                    FloatKernels.activate(values[node], slopes[node], n);
                }
            }
        }
    }

    /** The further arrays that training needs. */
    final class Backward {
        private final float[][] slopes = new float[wiring.nodes][capacity];
        private final float[][] errors = new float[wiring.nodes][capacity];
        private final float[][] transposed = new float[capacity]
                [Arrays.stream(sources).mapToInt(rows -> rows.length).max().orElseThrow()];
        private final float[][][] unitErrors = wiring.layers.stream()
                .map(layer -> rows(errors, IntStream.range(layer.first(), layer.first() + layer.units())))
                .toArray(float[][][]::new);

        /** The loss's derivative by each output, for the caller to fill. */
        final float[][] outputErrors = Arrays.copyOf(unitErrors[unitErrors.length - 1], wiring.outputs);

        void forward(float[] weights, int n) {
            Pass.this.forward(weights, n, slopes);
        }

        /** Writes the derivative of the summed loss by each weight. Any {@code whitenings}, one for each layer, take in the batch. */
        void backward(float[] weights, float[] gradient, int n, List<Whitening> whitenings) {
            for (int l = sources.length - 1; l >= 0; l--) {
                Wiring.Layer layer = wiring.layers.get(l);
                // A sum over the batch cannot be vectorised, so the sources are turned to lie along the vectors.
                transpose(sources[l], layer.sources().length, n);
                if (!whitenings.isEmpty()) {
                    whitenings.get(l).update(sources[l], transposed, n);
                }
                for (int u = 0; u < layer.units(); u++) {
                    FloatKernels.combine(factors, unitErrors[l][u], transposed, 0, n, layer.reach()[u]);
                    System.arraycopy(factors, 0, gradient, layer.start()[u], layer.reach()[u]);
                }
                spread(layer, unitErrors[l], weights, n);
            }
        }

        private void transpose(float[][] rows, int count, int n) {
            for (int k = 0; k < count; k += 4) {
                float[] a = rows[k];
                float[] b = rows[k + 1];
                float[] c = rows[k + 2];
                float[] d = rows[k + 3];
                for (int i = 0; i < n; i++) {
                    float[] point = transposed[i];
                    point[k] = a[i];
                    point[k + 1] = b[i];
                    point[k + 2] = c[i];
                    point[k + 3] = d[i];
                }
            }
        }

        /** Hands a layer's errors down to the hidden units among its sources. */
        private void spread(Wiring.Layer layer, float[][] above, float[] weights, int n) {
            int[] start = layer.start();
            int from = 0;
            for (int k = 0; k < layer.sources().length; k++) {
                while (from < start.length && layer.reach()[from] <= k) {
                    from++;
                }
                int node = layer.sources()[k];
                if (node > wiring.inputs) {
                    int to = from + inFours(start.length - from);
                    for (int u = from; u < to; u++) {
                        factors[u] = u < start.length ? weights[start[u] + k] : 0;
                    }
                    FloatKernels.combine(errors[node], factors, above, from, to, n);
                    FloatKernels.multiply(errors[node], slopes[node], n);
                }
            }
        }
    }
}
