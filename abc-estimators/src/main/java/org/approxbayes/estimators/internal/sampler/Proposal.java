package org.approxbayes.estimators.internal.sampler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Prior;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.density.LocalKernels;
import org.approxbayes.estimators.internal.numerics.density.NormalMixture;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One generation's proposal: normal kernels around the current posterior. For a fitted posterior they are the components of a
 * mixture. For rows in a window they sit on draws, and take their shape from the draw's neighbours. Either way they follow ridges
 * and keep to one mode; some take their shape from all draws, which fattens the tails.
 */
final class Proposal {
    /** Enough for a local covariance in a few dimensions, from a quarter of them. */
    private static final int DRAWS = 400;
    /**
     * Each row's weight needs every kernel of every generation. This many miss a mode of 5% in under 2% of
     * generations.
     */
    private static final int KERNELS = 80;
    /** A mixture is fitted to at most this many draws. */
    private static final int MIXTURE_DRAWS = 1000;

    /** One kernel in this many has the whole posterior's covariance, which bounds the weights in the tails; half as many beside a mixture. */
    private static final int WIDE_EVERY = 5;
    /** In local SDs. Importance sampling wants a proposal somewhat wider than its target. */
    private static final double LOCAL_WIDTH = 1.2;
    /** They measure the share of the proposal that the prior allows to within 0.7%, if that is half or more. */
    private static final int CALIBRATION_DRAWS = 20_000;
    /** Rows at a time, so that memory does not grow with the table. */
    private static final int BLOCK = 1 << 12;

    private record Component(
            double[] row, double[] centre, @Nullable Gaussian shape, double width) {}

    private final Prior prior;
    private final UnboundedScale scale;
    private final List<Component> kernels = new ArrayList<>();
    private final double[] ratios;
    /** The log of the share of the kernels' mass that the prior allows. */
    private final double logAllowed;

    Proposal(Prior prior, Campaign.Estimate estimate, RandomGenerator random) {
        this(prior, new UnboundedScale(prior), estimate, random);
    }

    Proposal(Prior prior, UnboundedScale scale, Campaign.Estimate estimate, RandomGenerator random) {
        this.prior = prior;
        this.scale = scale;

        double[] weights = tempered(estimate.weights());
        double[][] draws =
                Vectors.pick(estimate.parameters(), Vectors.shuffled(Vectors.resample(weights, DRAWS, random), random));
        ratios = scale.stepRatios(draws, 0.7);
        if (estimate.fitted() && scale.continuous.length > 0) {
            addMixture(estimate.parameters(), weights, random);
        } else {
            addKernels(draws);
        }
        logAllowed = Math.log(IntStream.range(0, CALIBRATION_DRAWS)
                        .filter(i -> allowed(attempt(random)))
                        .count()
                / (double) CALIBRATION_DRAWS);
    }

    /** Components are shared out systematically, so each mode with over one part in {@link #KERNELS} gets its share. */
    private void addMixture(double[][] all, double[] allWeights, RandomGenerator random) {
        int[] times = new int[all.length];
        Arrays.stream(Vectors.resample(allWeights, MIXTURE_DRAWS, random)).forEach(i -> times[i]++);
        int[] used = Vectors.where(times.length, i -> times[i] > 0);
        double[][] rows = Vectors.pick(all, used);
        double[] weights = Arrays.stream(used).mapToDouble(i -> times[i]).toArray();
        double[][] columns = scale.columns(rows);
        NormalMixture mixture = NormalMixture.fit(columns, weights, random);
        Gaussian wide = Gaussian.fit(columns, weights);
        int[] order =
                Vectors.order(Arrays.stream(mixture.owners()).asDoubleStream().toArray());
        int[] chosen = Vectors.gather(order, Vectors.resample(Vectors.gather(weights, order), KERNELS, random));
        for (int k = 0; k < KERNELS; k++) {
            Gaussian own = mixture.components().get(mixture.owners()[chosen[k]]);
            kernels.add(new Component(rows[chosen[k]], own.mean(), own, LOCAL_WIDTH));
            if (k % (2 * WIDE_EVERY) == 0) {
                kernels.add(new Component(rows[chosen[k]], Vectors.row(columns, chosen[k]), wide, 1));
            }
        }
    }

    private void addKernels(double[][] draws) {
        double[][] columns = scale.columns(draws);
        LocalKernels local = columns.length == 0
                ? null
                : new LocalKernels(
                        columns,
                        Vectors.filled(DRAWS, 1),
                        Math.min(DRAWS, Math.max(DRAWS / 4, 12 * columns.length)),
                        1);
        Gaussian wide = columns.length == 0 ? null : Gaussian.fit(columns, Vectors.filled(DRAWS, 1));
        for (int k = 0; k < KERNELS; k++) {
            boolean isWide = k % WIDE_EVERY == 0 || local == null;
            kernels.add(new Component(
                    draws[k],
                    Vectors.row(columns, k),
                    isWide ? wide : requireNonNull(local).shape(k),
                    isWide ? 1 : LOCAL_WIDTH));
        }
    }

    /** Takes roots of the weights while a few heavy rows would collapse the population. */
    private static double[] tempered(double[] weights) {
        double[] tempered = weights;
        for (int i = 0; i < 4 && Vectors.effectiveSize(tempered) < 50; i++) {
            tempered = Vectors.map(tempered, Math::sqrt);
        }
        return tempered;
    }

    /** False if the prior allows next to none of it. */
    boolean usable() {
        return logAllowed > Math.log(0.01);
    }

    private boolean allowed(double[] row) {
        return prior.logDensity(row) > Double.NEGATIVE_INFINITY;
    }

    private double[] attempt(RandomGenerator random) {
        Component kernel = kernels.get(random.nextInt(kernels.size()));
        double[] row = scale.place(
                kernel.row(),
                kernel.shape() == null
                        ? new double[0]
                        : kernel.shape().sample(kernel.centre(), kernel.width(), random));
        for (int w = 0; w < ratios.length; w++) {
            row[scale.whole[w]] += UnboundedScale.step(ratios[w], random);
        }
        return row;
    }

    double[] sample(RandomGenerator random) {
        return Stream.generate(() -> attempt(random))
                .filter(this::allowed)
                .findFirst()
                .orElseThrow();
    }

    /** The normalised log density at each of {@code [row][parameter]}. */
    double[] logDensities(double[][] rows) {
        double[] logs = new double[rows.length];
        for (int from = 0; from < rows.length; from += BLOCK) {
            double[][] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + BLOCK));
            double[][] columns = scale.columns(block);
            double[][] terms = Vectors.transpose(kernels.stream()
                    .map(kernel -> logKernel(kernel, block, columns))
                    .toArray(double[][]::new));
            for (int i = 0; i < block.length; i++) {
                logs[from + i] = Vectors.logSumExp(terms[i])
                        - Math.log(kernels.size())
                        + scale.logJacobian(block[i])
                        - logAllowed;
            }
        }
        return logs;
    }

    private double[] logKernel(Component kernel, double[][] rows, double[][] columns) {
        Gaussian shape = kernel.shape();
        double[] logs = new double[rows.length];
        if (shape != null) {
            double constant =
                    shape.logDeterminant() + columns.length * Math.log(kernel.width() * Math.sqrt(2 * Math.PI));
            logs = Vectors.map(
                    Vectors.squaredDistances(shape.whiten(columns), shape.whiten(kernel.centre())),
                    square -> -square / (2 * kernel.width() * kernel.width()) - constant);
        }
        for (int w = 0; w < ratios.length; w++) {
            for (int i = 0; i < rows.length; i++) {
                logs[i] += UnboundedScale.logStepProbability(
                        rows[i][scale.whole[w]] - kernel.row()[scale.whole[w]], ratios[w]);
            }
        }
        return logs;
    }
}
