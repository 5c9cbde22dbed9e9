package org.approxbayes.bench.internal.theorem;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/**
 * A model whose constants are known: s is standard normal, and theta = a.s + (curvature / 2) |s|^2 + exp(c.s) e with e
 * standard normal. The observation has every coordinate 0.5.
 *
 * @param shape the bandwidth matrix is b times this
 */
record ClosedForm(String name, double[] slopes, double curvature, double[] logSdSlopes, double[][] shape) {
    private static final double OBSERVED = 0.5;
    /** The density is estimated this many SDs above its mean, where neither its slope nor its curvature vanishes. */
    private static final double Z = 0.6;

    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    int dimension() {
        return slopes.length;
    }

    private double[] observed() {
        return Vectors.filled(dimension(), OBSERVED);
    }

    private List<String> names() {
        return IntStream.range(0, dimension()).mapToObj(j -> "s" + j).toList();
    }

    Observation observation() {
        return Observation.of("", names(), observed());
    }

    private double mean(double[] s) {
        return Vectors.dot(slopes, s) + curvature / 2 * Vectors.dot(s, s);
    }

    private double sd(double[] s) {
        return Math.exp(Vectors.dot(logSdSlopes, s));
    }

    double sd() {
        return sd(observed());
    }

    double theta() {
        return mean(observed()) + Z * sd();
    }

    /** g(theta | observed). */
    double density() {
        return Math.exp(-Z * Z / 2) / (ROOT_TWO_PI * sd());
    }

    /** p(observed). */
    double design() {
        return Math.pow(Math.exp(-OBSERVED * OBSERVED / 2) / ROOT_TWO_PI, dimension());
    }

    Dataset simulate(int rows, RandomGenerator random) {
        double[][] s = IntStream.range(0, dimension())
                .mapToObj(j ->
                        DoubleStream.generate(random::nextGaussian).limit(rows).toArray())
                .toArray(double[][]::new);
        double[] theta = IntStream.range(0, rows)
                .mapToObj(i -> Vectors.row(s, i))
                .mapToDouble(point -> mean(point) + sd(point) * random.nextGaussian())
                .toArray();
        return Dataset.of(new Table(
                List.of(new Target(new Quantity("theta", Support.REAL), Target.Role.PARAMETER, theta, Atoms.NONE)),
                names(),
                s));
    }

    /** For a Gaussian kernel on theta. */
    double c1() {
        return density() * (Z * Z - 1) / (2 * sd() * sd());
    }

    /** D(2, degree) for b = 1, under the spherical Epanechnikov kernel, whose second moment is 1 / (d + 4). */
    double c2(int degree) {
        return (smoothing(degree == 0) + (degree == 1 ? curvatureTerm() : 0)) / (dimension() + 4);
    }

    /** The same for degree 1 as the appendix's lemma would have it, which drops a factor p(observed) from its last term. */
    double c2ByTheLemma() {
        return (smoothing(false) + curvatureTerm() / design()) / (dimension() + 4);
    }

    /** -h'(e) tr(B B' m'') / 2. */
    private double curvatureTerm() {
        return density()
                * Z
                / sd()
                * curvature
                * Arrays.stream(shape).mapToDouble(row -> Vectors.dot(row, row)).sum()
                / 2;
    }

    /** f_s' B B' p_s / p + tr(B B' f_ss) / 2, where f is g, or else h, in which the mean does not move. */
    private double smoothing(boolean meanMoves) {
        double sum = 0;
        for (double[] direction : Vectors.transpose(shape)) {
            double along = Vectors.dot(direction, observed());
            double meanSlope = meanMoves ? (Vectors.dot(direction, slopes) + curvature * along) / sd() : 0;
            double meanBend = meanMoves ? curvature * Vectors.dot(direction, direction) / sd() : 0;
            double c = Vectors.dot(direction, logSdSlopes);
            // Derivatives along the direction of z = (theta - m) / sd, and of log f = -z^2 / 2 - log sd.
            double z1 = -meanSlope - Z * c;
            double z2 = -meanBend + 2 * meanSlope * c + Z * c * c;
            double log1 = -Z * z1 - c;
            double log2 = -z1 * z1 - Z * z2;
            sum += density() * (-log1 * along + (log1 * log1 + log2) / 2);
        }
        return sum;
    }

    double determinant() {
        return Math.sqrt(
                Arrays.stream(Matrices.eigen(Matrices.gram(shape)).values()).reduce(1, (a, b) -> a * b));
    }

    /** R(K) for one or two statistics. */
    private double roughness() {
        return 2.0 * (dimension() + 2) / ((dimension() == 1 ? 2 : Math.PI) * (dimension() + 4));
    }

    double c3() {
        return roughness() * density() / (2 * Math.sqrt(Math.PI) * determinant() * design());
    }

    /** The variance's next term, of order 1 / (n b^d), which the theorem leaves out: minus this over n b^d. */
    double nextVarianceTerm() {
        return roughness() * density() * density() / (determinant() * design());
    }
}
