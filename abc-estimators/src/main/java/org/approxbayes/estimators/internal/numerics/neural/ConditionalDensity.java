package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * A learned density of some targets given a context. Each target is a linear fit plus a mixture of normals, whose weights,
 * means and SDs a masked network gives from the context and the targets before it.
 */
public final class ConditionalDensity {
    /** Components over all targets. Few targets can afford many each, which thin curves and several modes need. */
    private static final int ALL_COMPONENTS = 24;

    /** Three can show a skew, a heavy tail or a second mode. */
    private static final int FEWEST_COMPONENTS = 3;

    private static final int MOST_COMPONENTS = 8;

    /** Gives the value that later targets are conditioned on, which for an interval is its centre. */
    @FunctionalInterface
    public interface Rounding {
        double centre(int target, double drawn);
    }

    private final LinearPart linear;
    private final int components;
    private final TrainedNetwork network;

    private ConditionalDensity(
            double[][] context, Cells targets, Wiring wiring, boolean autoregressive, TrainingPlan plan) {
        linear = LinearPart.fit(context, targets.centres(), plan.training(), autoregressive);
        components = wiring.outputs / targets.dimension() / MixtureLoss.OUTPUTS_PER_COMPONENT;
        network = TrainedNetwork.train(
                wiring,
                MixtureLoss.biases(targets.dimension(), components),
                columns(linear, context, targets),
                loss(components, context.length, targets, Trainer.BATCH),
                plan);
    }

    /** {@code context} is {@code [coordinate][row]}, and may have no coordinates. */
    public static ConditionalDensity train(double[][] context, Cells targets, TrainingPlan plan) {
        return new ConditionalDensity(context, targets, wiring(context.length, targets.dimension()), true, plan);
    }

    /** One normal for each target, given the context alone; see {@link #moments}. */
    public static ConditionalDensity trainNormals(double[][] context, double[][] targets, TrainingPlan plan) {
        return new ConditionalDensity(
                context,
                Cells.of(targets),
                Wiring.dense(context.length, targets.length * MixtureLoss.OUTPUTS_PER_COMPONENT, false),
                false,
                plan);
    }

    /** An untrained network of the kind that {@link #train} makes, on these rows, for timing its steps. */
    public static Trainer trainer(double[][] context, double[][] targets) {
        Wiring wiring = wiring(context.length, targets.length);
        int components = components(targets.length);
        return new Trainer(
                wiring,
                wiring.initial(MixtureLoss.biases(targets.length, components), new RandomStream(0, 0)),
                Arrays.stream(LinearPart.joined(context, targets))
                        .map(FloatKernels::narrowed)
                        .toArray(float[][]::new),
                loss(components, context.length, Cells.of(targets), Trainer.BATCH));
    }

    private static int components(int targets) {
        return Math.max(FEWEST_COMPONENTS, Math.min(MOST_COMPONENTS, ALL_COMPONENTS / targets));
    }

    private static Wiring wiring(int context, int targets) {
        return Wiring.autoregressive(context, targets, components(targets) * MixtureLoss.OUTPUTS_PER_COMPONENT);
    }

    /** The context, the residuals, and the two reaches of each target that has intervals. */
    private static double[][] columns(LinearPart linear, double[][] context, Cells targets) {
        return LinearPart.joined(
                context,
                linear.residuals(context, targets.centres()),
                IntStream.range(0, targets.dimension())
                        .filter(j -> targets.below()[j].length > 0)
                        .boxed()
                        .flatMap(j -> Stream.of(targets.below()[j], targets.above()[j])
                                .map(reach -> Vectors.shifted(reach, 0, 1 / linear.sds()[j])))
                        .toArray(double[][]::new));
    }

    private static MixtureLoss loss(int components, int context, Cells targets, int capacity) {
        int[] intervals = new int[targets.dimension()];
        for (int j = 0, next = context + intervals.length; j < intervals.length; j++) {
            intervals[j] = targets.below()[j].length > 0 ? next : -1;
            next += intervals[j] < 0 ? 0 : 2;
        }
        return new MixtureLoss(components, context, intervals, capacity);
    }

    /** Minus the mean log density of the checking rows. */
    public double loss() {
        return network.loss() + Vectors.sum(Vectors.map(linear.sds(), Math::log));
    }

    /** {@code [target][point]}: the log density of each target given those before it; for an interval, the mean density over it. */
    public double[][] logTerms(double[][] context, Cells targets) {
        int count = targets.size();
        int capacity = Math.min(TrainedNetwork.BLOCK, count);
        double[][] columns = columns(linear, context, targets);
        Pass pass = new Pass(network.wiring, capacity);
        float[][] block = IntStream.range(0, columns.length)
                .mapToObj(j -> j < pass.inputs.length ? pass.inputs[j] : new float[capacity])
                .toArray(float[][]::new);
        MixtureLoss loss = loss(components, context.length, targets, capacity);
        double[][] terms = new double[targets.dimension()][count];
        for (int from = 0; from < count; from += capacity) {
            int n = Math.min(capacity, count - from);
            TrainedNetwork.load(columns, from, n, block);
            pass.forward(network.weights, n);
            for (int j = 0; j < terms.length; j++) {
                loss.logDensities(j, block, pass.outputs, n, terms[j], from);
            }
        }
        Arrays.setAll(terms, j -> Vectors.shifted(terms[j], Math.log(linear.sds()[j]), 1));
        return terms;
    }

    /** The sum of {@link #logTerms} over the targets. */
    public double[] logDensities(double[][] context, Cells targets) {
        double[] sum = new double[targets.size()];
        for (double[] term : logTerms(context, targets)) {
            Vectors.addScaled(sum, 1, term);
        }
        return sum;
    }

    /** One draw for each point of the context, as {@code [target][point]}. */
    public double[][] sample(double[][] context, Rounding rounding, RandomGenerator random) {
        int count = context[0].length;
        int targets = linear.sds().length;
        double[][] drawn = new double[targets][count];
        double[][] columns = LinearPart.joined(context, new double[targets][count]);
        Pass pass = new Pass(network.wiring, count);
        MixtureLoss mixture = new MixtureLoss(components, 0, new int[0], 0);
        TrainedNetwork.load(context, 0, count, pass.inputs);
        for (int j = 0; j < targets; j++) {
            pass.forward(network.weights, count);
            double[] predicted = linear.predict(j, columns);
            for (int i = 0; i < count; i++) {
                drawn[j][i] = predicted[i] + linear.sds()[j] * mixture.sample(j, pass.outputs, i, random);
                columns[context.length + j][i] = rounding.centre(j, drawn[j][i]);
                pass.inputs[context.length + j][i] =
                        (float) ((columns[context.length + j][i] - predicted[i]) / linear.sds()[j]);
            }
        }
        return drawn;
    }

    /** After {@link #trainNormals}: each target's mean at each point, and then each one's log SD. */
    public double[][] moments(double[][] context) {
        double[][] outputs = network.outputs(context);
        int targets = linear.sds().length;
        double[][] moments = new double[2 * targets][];
        for (int j = 0; j < targets; j++) {
            double sd = linear.sds()[j];
            moments[j] = linear.predict(j, context);
            Vectors.addScaled(moments[j], sd, outputs[j * MixtureLoss.OUTPUTS_PER_COMPONENT + 1]);
            moments[targets + j] = Vectors.map(
                    outputs[j * MixtureLoss.OUTPUTS_PER_COMPONENT + 2], x -> MixtureLoss.bounded(x) + Math.log(sd));
        }
        return moments;
    }
}
