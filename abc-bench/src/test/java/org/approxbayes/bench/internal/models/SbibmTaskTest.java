package org.approxbayes.bench.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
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
}
