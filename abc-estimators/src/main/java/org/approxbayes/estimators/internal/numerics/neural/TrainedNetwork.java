package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/** A network of three hidden layers in the state that predicted its checking rows best. It may be used from any thread. */
public final class TrainedNetwork {
    /** Points taken through at a time. Longer rows waste less at the ends of vector loops, until they leave the cache. */
    static final int BLOCK = 256;

    /** Adam's rate at the start. It falls to 0 along a cosine. */
    private static final double RATE = 0.01;

    /**
     * At the full rate, weight decay forgets in this many passes over the rows. Tying it to passes makes it weaker for a
     * large table (Wang and Aitchison 2024).
     */
    private static final double MEMORY = 20;

    /** But no sooner than in this many steps: stronger decay blurs a sharp likelihood. */
    private static final double SHORTEST_MEMORY = 2000;

    /** Steps between checks: about two passes, within these bounds. */
    private static final int SOONEST_CHECK = 20;

    private static final int LATEST_CHECK = 125;

    /** Training ends after this many checks without a gain, if that is also the second many steps, and a third of all so far. */
    private static final int PATIENCE = 4;

    private static final int LEAST_PATIENCE = 200;

    /** With more, checks would take over a tenth of the time. */
    private static final int MOST_CHECKING = 2000;

    final Wiring wiring;
    final float[] weights;
    private final double loss;

    private TrainedNetwork(Wiring wiring, float[] weights, double loss) {
        this.wiring = wiring;
        this.weights = weights;
        this.loss = loss;
    }

    /** {@code columns} is {@code [column][row]}: the inputs, and then what the loss needs. The outputs start at {@code biases}. */
    public static TrainedNetwork train(
            Wiring wiring, float[] biases, double[][] columns, Loss loss, TrainingPlan plan) {
        RandomGenerator random = new RandomStream(plan.seed(), 0);
        Trainer trainer = new Trainer(
                wiring,
                wiring.initial(biases, random),
                Arrays.stream(columns).map(FloatKernels::narrowed).toArray(float[][]::new),
                loss);
        int[] checking = Arrays.copyOf(plan.checking(), Math.min(MOST_CHECKING, plan.checking().length));
        int batches = Math.max(1, plan.training().length / Trainer.BATCH);
        int interval = Math.max(SOONEST_CHECK, Math.min(LATEST_CHECK, 2 * batches));
        TrainedNetwork best = new TrainedNetwork(wiring, trainer.averaged.clone(), trainer.meanLoss(checking));
        double memory = Math.max(SHORTEST_MEMORY, MEMORY * batches);
        int bestStep = 0;
        int[] order = plan.training();
        int step = 0;
        while (step < plan.steps()
                && step - bestStep < Math.max(Math.max(PATIENCE * interval, LEAST_PATIENCE), step / 3)) {
            int count = Math.min(interval, plan.steps() - step);
            for (int i = 0; i < count; i++, step++) {
                order = step % batches == 0 ? Vectors.shuffled(order, random) : order;
                double share = (1 + StrictMath.cos(Math.PI * step / plan.steps())) / 2;
                trainer.step(order, step % batches * Trainer.BATCH, RATE * share, share / memory);
            }
            double checked = trainer.meanLoss(checking);
            if (checked < best.loss) {
                best = new TrainedNetwork(wiring, trainer.averaged.clone(), checked);
                bestStep = step;
            }
            plan.progress().accept(count);
        }
        plan.progress().accept(plan.steps() - step);
        return best;
    }

    /** The mean loss of the checking rows. */
    public double loss() {
        return loss;
    }

    /** Maps {@code [input][point]} to {@code [output][point]}. */
    public double[][] outputs(double[][] inputs) {
        int count = inputs[0].length;
        Pass pass = new Pass(wiring, Math.min(BLOCK, count));
        double[][] outputs = new double[wiring.outputs][count];
        for (int from = 0; from < count; from += BLOCK) {
            int n = Math.min(BLOCK, count - from);
            load(inputs, from, n, pass.inputs);
            pass.forward(weights, n);
            for (int k = 0; k < outputs.length; k++) {
                for (int i = 0; i < n; i++) {
                    outputs[k][from + i] = pass.outputs[k][i];
                }
            }
        }
        return outputs;
    }

    /** Copies {@code n} points of the first columns, as many as both have. */
    static void load(double[][] columns, int from, int n, float[][] into) {
        for (int j = 0; j < Math.min(columns.length, into.length); j++) {
            for (int i = 0; i < n; i++) {
                into[j][i] = (float) columns[j][from + i];
            }
        }
    }
}
