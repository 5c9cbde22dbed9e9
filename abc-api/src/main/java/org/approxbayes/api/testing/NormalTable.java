package org.approxbayes.api.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Regression;
import org.approxbayes.api.TrainingSet;

/**
 * Simulations of a model with a known posterior. The parameters a and b are standard normal. The statistics are a + b
 * with noise of SD 1/2, and a - b with noise of SD 1.2. A third parameter is uniform on (0, 1) and affects nothing,
 * and a third statistic is pure noise.
 */
final class NormalTable implements TrainingSet {
    private static final int ROWS = 6000;
    private static final double SUM_NOISE = 0.5;
    private static final double DIFFERENCE_NOISE = 1.2;

    /** A weighted table draws a and b around this and its negative, which moves a - b, where the data say least. */
    private static final double SHIFT = 1.25;

    /** The posterior variances of a + b and of a - b, which are independent and have prior variance 2. */
    private static final double SUM_VARIANCE = 1 / (0.5 + 1 / (SUM_NOISE * SUM_NOISE));

    private static final double DIFFERENCE_VARIANCE = 1 / (0.5 + 1 / (DIFFERENCE_NOISE * DIFFERENCE_NOISE));

    static final double POSTERIOR_SD = Math.sqrt(SUM_VARIANCE + DIFFERENCE_VARIANCE) / 2;
    static final double POSTERIOR_CORRELATION =
            (SUM_VARIANCE - DIFFERENCE_VARIANCE) / (SUM_VARIANCE + DIFFERENCE_VARIANCE);

    private static final Prior PRIOR = Prior.of("a", Distribution.normal(0, 1))
            .and("b", Distribution.normal(0, 1))
            .and("idle", Distribution.uniform(0, 1));

    private final boolean weighted;
    private final int threads;
    private final double[][] values = new double[3][ROWS];
    private final double[][] columns = new double[3][ROWS];
    private final double[] weights = new double[ROWS];

    NormalTable(boolean weighted, int threads) {
        this.weighted = weighted;
        this.threads = threads;
        RandomGenerator random = new Random(1);
        double shift = weighted ? SHIFT : 0;
        for (int i = 0; i < ROWS; i++) {
            double a = shift + random.nextGaussian();
            double b = -shift + random.nextGaussian();
            values[0][i] = a;
            values[1][i] = b;
            values[2][i] = random.nextDouble();
            columns[0][i] = a + b + SUM_NOISE * random.nextGaussian();
            columns[1][i] = a - b + DIFFERENCE_NOISE * random.nextGaussian();
            columns[2][i] = random.nextGaussian();
            weights[i] = Math.exp(-shift * (a - b));
        }
    }

    /** Of a and b. */
    static double[] posteriorMeans(double[] observed) {
        double sum = SUM_VARIANCE * observed[0] / (SUM_NOISE * SUM_NOISE);
        double difference = DIFFERENCE_VARIANCE * observed[1] / (DIFFERENCE_NOISE * DIFFERENCE_NOISE);
        return new double[] {(sum + difference) / 2, (sum - difference) / 2};
    }

    int contentHash() {
        return Arrays.deepHashCode(new Object[] {values, columns, weights});
    }

    @Override
    public List<Quantity> quantities() {
        return PRIOR.parameters();
    }

    @Override
    public boolean derived(int quantity) {
        return false;
    }

    @Override
    public double[][] values() {
        return values;
    }

    @Override
    public List<String> statistics() {
        return List.of("s1", "s2", "s3");
    }

    @Override
    public double[][] columns() {
        return columns;
    }

    @Override
    public double[] weights() {
        return weights;
    }

    @Override
    public Optional<Prior> prior() {
        return weighted ? Optional.empty() : Optional.of(PRIOR);
    }

    @Override
    public RandomGenerator random() {
        return new SplittableRandom(1);
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public Regression leastSquares(double[][] terms, double[][] responses, double[] rowWeights) {
        return new GramSchmidt(terms, responses, rowWeights);
    }
}
