package org.approxbayes.bench.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.approxbayes.bench.internal.study.ExactPosterior;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;

class SbibmTaskTest {
    @Test
    void theEpidemicFollowsAFineEulerSolution() {
        double[] shares = SbibmTask.Sir.infected(0.6, 0.15);
        double susceptible = 1 - 1e-6;
        double infected = 1e-6;
        for (double share : shares) {
            assertThat(share).isCloseTo(infected, withinPercentage(0.1));
            for (int step = 0; step < 170_000; step++) {
                double cases = 1e-4 * 0.6 * susceptible * infected;
                infected += cases - 1e-4 * 0.15 * infected;
                susceptible -= cases;
            }
        }
    }

    @Test
    void slcpPointsHaveTheStatedCovariance() {
        RandomGenerator random = new SplittableRandom(1);
        double[][] columns = Vectors.transpose(Stream.generate(
                        () -> new SbibmTask.Slcp().data(new double[] {1, -1, 1.2, -0.8, 0.7}, random))
                .limit(40_000)
                .toArray(double[][]::new));
        double[][] covariance = Matrices.covariance(columns, Vectors.filled(40_000, 1));
        assertThat(new double[] {
                    covariance[2][2], covariance[3][3], covariance[2][3], covariance[0][2], Vectors.mean(columns[7])
                })
                .containsExactly(
                        new double[] {1.44 * 1.44, 0.64 * 0.64, Math.tanh(0.7) * 1.44 * 0.64, 0, -1},
                        within(4 * 2.07 * Math.sqrt(2.0 / 40_000)));
    }

    @Test
    void theStimulusIsTheBenchmarks() throws IOException {
        Path file = Path.of("../../shared/data/sbibm/bernoulli_glm/stimulus.csv");
        assertThat(Files.exists(file) || System.getenv("ABC_ALL_TOOLS") == null)
                .as("%s exists", file)
                .isTrue();
        assumeTrue(Files.exists(file), "the reference data are not in ../shared/data");
        assertThat(BernoulliGlm.stimulus())
                .containsExactly(
                        Files.readAllLines(file).stream()
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-6));
    }

    /** The mean of the likelihood ratio to other parameters is 1, if the likelihood is the simulator's. */
    @Test
    void eachOwnTaskHasItsLikelihood() {
        RandomGenerator random = new SplittableRandom(1);
        double[] truth = {0.5, -0.4, 1.6};
        double[] other = {0.52, -0.37, 1.63};
        for (HardTask task : List.of(
                new HardTask.SortedSample(),
                new HardTask.Autoregression(),
                new HardTask.EightModes(),
                new HardTask.IdleStatistics())) {
            double[] ratios = Stream.generate(() -> task.data(truth, random))
                    .limit(10_000)
                    .mapToDouble(data -> Math.exp(task.logLikelihood(other, data) - task.logLikelihood(truth, data)))
                    .toArray();
            assertThat(Vectors.sd(ratios)).as(task.name()).isBetween(0.05, 2.0);
            assertThat(Vectors.mean(ratios)).as(task.name()).isCloseTo(1, within(4 * Vectors.sd(ratios) / 100));
        }
    }

    /** A normal prior and normal noise of equal variance halve both the observation and the variance. */
    @Test
    void theExactPosteriorIsRight() {
        WeightedSample exact = ExactPosterior.of(
                        random -> new double[] {random.nextGaussian()},
                        mu -> -Math.pow(mu[0] - 5, 2) / 2,
                        4000,
                        new SplittableRandom(1))
                .margin(0);
        assertThat(exact.mean()).isCloseTo(2.5, within(4 * Math.sqrt(0.5 / 4000)));
        assertThat(exact.sd()).isCloseTo(Math.sqrt(0.5), withinPercentage(5));
    }
}
