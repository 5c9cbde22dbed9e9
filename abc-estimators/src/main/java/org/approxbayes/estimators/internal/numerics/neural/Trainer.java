package org.approxbayes.estimators.internal.numerics.neural;

import java.util.List;
import java.util.stream.IntStream;

/** Takes steps of Adam in {@link Whitening whitened} coordinates, with decoupled weight decay (Loshchilov and Hutter 2019), and keeps a running mean of the weights. */
public final class Trainer {
    public static final int BATCH = 128;

    /** A longer gradient is cut to this length, so that a batch with an outlier does not undo what was learned. */
    private static final double CLIP = 5;

    /** Adam's rates for the running mean and square of the gradient. The square's is ten times the usual, as a run is short. */
    private static final float MEAN_RATE = 0.1f;

    private static final float SQUARE_RATE = 0.01f;

    /** The running mean of the weights spans about 50 steps, which removes most of the noise of single batches. */
    private static final float AVERAGE_RATE = 0.02f;

    /** Steps between factorisations, which then take a twentieth of the time. */
    private static final int WHITEN_EVERY = 20;

    private final float[][] columns;
    private final Loss loss;
    private final Pass pass;
    private final Pass.Backward back;
    private final float[][] batch;
    private final float[] weights;
    private final float[] gradient;
    private final float[] means;
    private final float[] squares;
    private final List<Whitening> whitenings;
    private int steps;

    final float[] averaged;

    /** {@code columns} is {@code [column][row]}: the inputs, and then what the loss needs. */
    Trainer(Wiring wiring, float[] start, float[][] columns, Loss loss) {
        this.columns = columns;
        this.loss = loss;
        pass = new Pass(wiring, BATCH);
        back = pass.new Backward();
        batch = IntStream.range(0, columns.length)
                .mapToObj(j -> j < wiring.inputs ? pass.inputs[j] : new float[BATCH])
                .toArray(float[][]::new);
        whitenings = wiring.layers.stream().map(Whitening::new).toList();
        weights = start.clone();
        averaged = start.clone();
        gradient = new float[start.length];
        means = new float[start.length];
        squares = new float[start.length];
    }

    private int load(int[] rows, int from) {
        int n = Math.min(BATCH, rows.length - from);
        for (int j = 0; j < columns.length; j++) {
            float[] column = columns[j];
            float[] into = batch[j];
            for (int i = 0; i < n; i++) {
                into[i] = column[rows[from + i]];
            }
        }
        return n;
    }

    /** The mean loss of some rows under the averaged weights. */
    double meanLoss(int[] rows) {
        double sum = 0;
        for (int from = 0; from < rows.length; from += BATCH) {
            int n = load(rows, from);
            pass.forward(averaged, n);
            sum += loss.sum(batch, pass.outputs, n);
        }
        return sum / rows.length;
    }

    /** Of the summed loss of the batch of rows that starts at {@code from}. The array is used again by the next call. */
    float[] gradient(int[] rows, int from) {
        int n = load(rows, from);
        back.forward(weights, n);
        loss.differentiate(batch, pass.outputs, back.outputErrors, n);
        back.backward(weights, gradient, n, steps % WHITEN_EVERY == 0 ? whitenings : List.of());
        return gradient;
    }

    /** One step on the batch that starts at {@code from}. Every weight also shrinks by the share {@code decay}. */
    public void step(int[] rows, int from, double rate, double decay) {
        int n = Math.min(BATCH, rows.length - from);
        float[] gradient = gradient(rows, from);
        whitenings.forEach(whitening -> whitening.whiten(gradient));
        double length = length(gradient) / n;
        if (!Double.isFinite(length)) {
            return;
        }
        steps++;
        float scale = (float) (Math.min(1, CLIP / length) / n);
        // The tiny constant keeps the sums of idle weights from sinking into slow subnormal numbers.
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = scale * gradient[i] + 1e-12f;
        }
        FloatKernels.approach(means, MEAN_RATE, gradient, gradient.length);
        FloatKernels.multiply(gradient, gradient, gradient.length);
        FloatKernels.approach(squares, SQUARE_RATE, gradient, gradient.length);
        direction(gradient);
        whitenings.forEach(whitening -> whitening.restore(gradient));
        FloatKernels.add(weights, (float) -decay, weights, weights.length);
        double corrected = rate
                * Math.sqrt(1 - StrictMath.pow(1 - SQUARE_RATE, steps))
                / (1 - StrictMath.pow(1 - MEAN_RATE, steps));
        FloatKernels.add(weights, (float) -corrected, gradient, weights.length);
        FloatKernels.approach(averaged, Math.max(AVERAGE_RATE, 3f / (steps + 2)), weights, weights.length);
    }

    private void direction(float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = means[i] / ((float) Math.sqrt(squares[i]) + 1e-8f);
        }
    }

    private static double length(float[] x) {
        float even = 0;
        float odd = x.length % 2 == 1 ? x[x.length - 1] * x[x.length - 1] : 0;
        for (int i = 0; i + 1 < x.length; i += 2) {
            even += x[i] * x[i];
            odd += x[i + 1] * x[i + 1];
        }
        return Math.sqrt(even + odd);
    }
}
