package org.approxbayes.estimators.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.density.LocalKernels;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Target;

/**
 * Equally weighted draws that fill the gaps between the rows of a joint sample.
 *
 * <p>A draw is a row, pulled towards the mean of its nearest neighbours and given noise with their covariance, in the
 * proportion that keeps that mean and covariance (West 1993). The noise thus runs along a thin shape, not across it.
 * The size of the neighbourhood and the share of noise are those that best predict held-out rows.
 */
record Draws(TrainingData data, List<Margin> margins, JointSample joint) {
    /** More rows than this add little to a smoothed sample, and each needs its neighbours found. */
    private static final int MAX_ROWS = 10_000;
    /**
     * Quantiles from this many rows are within about 0.06 SD at the median, and so better than the smoothed draws'
     * own.
     */
    private static final int MANY = 500;
    /** A row at a corner of the support in five dimensions keeps one try in 32, and still succeeds 95% of the time. */
    private static final int TRIES = 100;

    /** {@code [quantity][draw]}. */
    double[][] take(int count) {

        List<Target> targets = data.table().targets();
        RandomGenerator random = RandomStream.of(data.seed(), RandomStream.Use.DRAWS);
        int limit = Math.max(MAX_ROWS, Math.min(count, 5 * MAX_ROWS));
        int[] weighty = Vectors.where(joint.weights().length, i -> joint.weights()[i] > 0);
        // An order by content, so that the order of the rows changes nothing.
        int[] ordered = Vectors.gather(
                weighty,
                Vectors.order(Arrays.stream(weighty)
                        .mapToDouble(i -> (double)
                                (joint.rows().length == 0
                                        ? RandomStream.mix(i)
                                        : data.table().fingerprint(joint.rows()[i])))
                        .toArray()));
        double[] kept = Vectors.thinned(Vectors.gather(joint.weights(), ordered), limit, new RandomStream(0, 0));
        int[] taken = Vectors.where(kept.length, i -> kept[i] > 0);
        int[] rows = Vectors.gather(ordered, taken);
        double[][] values = Vectors.gather(joint.values(), rows);
        double[] weights = Vectors.gather(kept, taken);
        // Smoothing would blur whole numbers, grids and point masses, and derived ones are worked out anew.
        int[] smooth = Vectors.where(
                targets.size(),
                q -> !margins.get(q).smoothed().atomic()
                        && targets.get(q).atoms().isEmpty()
                        && !data.constraint().derived().containsKey(q));
        List<Link> links = Arrays.stream(smooth)
                .mapToObj(q -> link(margins.get(q), values[q], weights))
                .toList();
        int[] parents = Vectors.shuffled(Vectors.resample(weights, count, random), random);
        double[][] draws = Vectors.gather(values, parents);
        if (smooth.length > 0 && rows.length >= 10) {
            double[][] linked = IntStream.range(0, smooth.length)
                    .mapToObj(j -> links.get(j).forward(values[smooth[j]]))
                    .toArray(double[][]::new);
            Workers workers = data.workers();
            LocalKernels kernels = LocalKernels.tuned(linked, weights, workers);
            long seed = random.nextLong();
            workers.forEach(
                    count, i -> jitter(draws, i, smooth, links, kernels.around(parents[i]), new RandomStream(seed, i)));
        }
        restoreMargins(draws, smooth);
        data.constraint()
                .derived()
                .forEach((q, function) -> Arrays.setAll(draws[q], i -> {
                    double value = function.applyAsDouble(Vectors.row(draws, i));
                    return Double.isFinite(value) ? value : draws[q][i];
                }));
        return draws;
    }

    /**
     * Smoothing rounds off a margin's edges and peaks. Where a margin rests on many rows, each draw is moved to that
     * margin's quantile at its own rank. With several modes that would tear draws from theirs.
     */
    private void restoreMargins(double[][] draws, int[] smooth) {
        int count = draws[0].length;
        double[][] restored = draws.clone();
        for (int q : smooth) {
            Margin margin = margins.get(q);
            if (count >= MANY
                    && margin.effectiveSampleSize() >= MANY
                    && margin.derivation().adjustedAsOne()) {
                restored[q] = Vectors.map(
                        new WeightedSample(draws[q], Vectors.filled(count, 1), false).ranks(count), margin::quantile);
            }
        }
        for (int i = 0; i < count; i++) {
            if (data.constraint().allows(Vectors.row(restored, i))) {
                for (int q : smooth) {
                    draws[q][i] = restored[q][i];
                }
            }
        }
    }

    private static Link link(Margin margin, double[] values, double[] weights) {
        Support support = Arrays.stream(values).allMatch(margin.target().support()::contains)
                ? margin.target().support()
                : Support.REAL;
        Link curved = Link.inside(support, values);
        // A link bends straight shapes, so it is used only where the sample comes near a bound.
        WeightedSample sample = new WeightedSample(values, weights, false);
        double room = Math.min(sample.quantile(0.5) - support.lower(), support.upper() - sample.quantile(0.5));
        return room > 4 * sample.sd() ? Link.flat(support) : curved;
    }

    /** Redraws noise that leaves the support. A row that has no room at all stays as it is. */
    private void jitter(
            double[][] draws,
            int draw,
            int[] smooth,
            List<Link> links,
            Function<RandomGenerator, double[]> kernel,
            RandomGenerator random) {
        double[] point = Vectors.row(draws, draw);
        for (int attempt = 0; attempt < TRIES; attempt++) {
            double[] moved = kernel.apply(random);
            for (int j = 0; j < smooth.length; j++) {
                point[smooth[j]] = links.get(j).backward(moved[j]);
            }
            if (IntStream.range(0, smooth.length).noneMatch(j -> links.get(j).escapes(moved[j]))
                    && data.constraint().allows(point)) {
                for (int q : smooth) {
                    draws[q][draw] = point[q];
                }
                return;
            }
        }
    }
}
