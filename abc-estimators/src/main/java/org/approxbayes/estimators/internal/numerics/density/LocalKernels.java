package org.approxbayes.estimators.internal.numerics.density;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** A Gaussian kernel for each point of a weighted sample, shaped by the point's nearest neighbours. */
public final class LocalKernels {
    /** The shares of noise that are tried: from nearly the row itself to its whole neighbourhood. */
    private static final double[] NOISE = {0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 1};
    /** Tuning costs this times {@link #HELD_OUT} for each size tried, whatever the size of the sample. */
    private static final int TUNING_POINTS = 1500;
    /** Each point lies in about this many anchors' neighbourhoods, so its nearest anchor's is much like its own. */
    private static final int OVERLAP = 25;
    /** Enough to tell apart the coarse steps of size and noise that are tried. */
    private static final int HELD_OUT = 500;

    private final double[][] points;
    private final double[][] white;
    /** The first points. Large neighbourhoods overlap so much that any other point can use its nearest anchor's. */
    private final double[][] anchors;

    private final double[] weights;
    private final int neighbours;
    private final double noise;
    private final Map<Integer, Gaussian> shapes = new ConcurrentHashMap<>();

    /** {@code points} is {@code [coordinate][point]}, in random order; {@code noise} is the kernel's SD as a share of the neighbourhood's. */
    public LocalKernels(double[][] points, double[] weights, int neighbours, double noise) {
        this.points = points;
        this.weights = weights;
        this.neighbours = neighbours;
        this.noise = noise;
        this.white = Matrices.standardised(points, weights);
        this.anchors = Vectors.gather(white, Vectors.range((int)
                Math.min(weights.length, Math.max(100, (long) OVERLAP * weights.length / neighbours))));
    }

    /** Tunes on the first points. */
    public static LocalKernels tuned(double[][] points, double[] weights, Workers workers) {
        int size = weights.length;
        int held = Math.min(HELD_OUT, size / 4);
        int[] test = Vectors.range(held);
        int[] train =
                IntStream.range(held, Math.min(size, held + TUNING_POINTS)).toArray();
        int least = Math.min(train.length, Math.max(4 * points.length + 8, points.length * points.length));
        int[] sizes = IntStream.concat(
                        IntStream.iterate(least, k -> 2 * k < train.length, k -> 3 * k), IntStream.of(train.length))
                .toArray();
        List<double[]> scores = workers.map(
                sizes.length,
                s -> new LocalKernels(Vectors.gather(points, train), Vectors.gather(weights, train), sizes[s], 1)
                        .scores(Vectors.transpose(Vectors.gather(points, test)), Vectors.gather(weights, test)));
        int best = Vectors.order(
                scores.stream().mapToDouble(score -> -Vectors.max(score)).toArray())[0];
        double noise = NOISE[Vectors.order(Vectors.shifted(scores.get(best), 0, -1))[0]];
        // With more points the same share of them is a little too many, as a bandwidth shrinks with n.
        double growth = (double) size / train.length;
        return new LocalKernels(
                points, weights, sizes[best] == train.length ? size : (int) (sizes[best] * Math.sqrt(growth)), noise);
    }

    /** The weighted log density of held-out points, for each share of noise. */
    private double[] scores(double[][] held, double[] heldWeights) {
        double[][] densities = new double[NOISE.length][held.length];
        double[] shares = Vectors.shares(weights);
        double[][] columns = Vectors.transpose(held);
        double reference = Gaussian.fit(points, weights).logDeterminant();
        for (int i = 0; i < shares.length; i++) {
            Gaussian shape = shape(i);
            double[] own = shape.whiten(Vectors.row(points, i));
            double[][] z = shape.whiten(columns);
            double[] along = Matrices.times(new double[][] {own}, z)[0];
            double[] squares = new double[held.length];
            Arrays.stream(z)
                    .forEach(coordinate -> Vectors.addScaled(squares, 1, Vectors.times(coordinate, coordinate)));
            for (int h = 0; h < NOISE.length; h++) {
                double keep = Math.sqrt(1 - NOISE[h] * NOISE[h]);
                double height =
                        shares[i] * Math.exp(reference - shape.logDeterminant() - own.length * Math.log(NOISE[h]));
                double offset = keep * keep * Vectors.dot(own, own);
                double rate = 0.5 / (NOISE[h] * NOISE[h]);
                for (int t = 0; t < held.length; t++) {
                    double exponent = (squares[t] - 2 * keep * along[t] + offset) * rate;
                    densities[h][t] += exponent < 40 + own.length ? height * Math.exp(-exponent) : 0;
                }
            }
        }
        return Arrays.stream(densities)
                .mapToDouble(density -> Vectors.mean(
                        Vectors.map(density, f -> Math.log(f + Math.exp(-14 - held[0].length))), heldWeights))
                .toArray();
    }

    /** The mean and covariance of a point's neighbourhood. */
    public Gaussian shape(int point) {
        boolean global = neighbours >= weights.length;
        int key = global
                ? 0
                : point < anchors[0].length
                        ? point
                        : Vectors.argmax(
                                Vectors.shifted(Vectors.squaredDistances(anchors, Vectors.row(white, point)), 0, -1));
        Gaussian known = shapes.get(key);
        if (known != null) {
            return known;
        }
        double[] squares = Vectors.squaredDistances(white, Vectors.row(white, key));
        int[] near = global
                ? Vectors.range(squares.length)
                : Window.nearest(squares, neighbours, Kernels.UNIFORM, i -> 1).rows();
        // A few heavy weights would make a small neighbourhood's covariance singular.
        Gaussian shape = Gaussian.fit(Vectors.gather(points, near), global ? weights : Vectors.filled(near.length, 1));
        shapes.put(key, shape);
        return shape;
    }

    /** Draws from one point's kernel. */
    public Function<RandomGenerator, double[]> around(int point) {
        Gaussian shape = shape(point);
        double[] centre = shape.mean().clone();
        Vectors.addScaled(
                centre, Math.sqrt(1 - noise * noise), Vectors.minus(Vectors.row(points, point), shape.mean()));
        return random -> shape.sample(centre, noise, random);
    }
}
