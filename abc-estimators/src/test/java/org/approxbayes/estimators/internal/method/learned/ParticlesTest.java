package org.approxbayes.estimators.internal.method.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.junit.jupiter.api.Test;

class ParticlesTest {
    /** Two narrow modes with 20% and 80% of the likelihood, where the prior is equal. Of 2,000 independent points, 4 SDs are 0.036. */
    @Test
    void temperingFindsBothModesInProportion() {
        RandomGenerator random = new SplittableRandom(1);
        Particles.Target target = points -> new double[][] {
            Vectors.shifted(Vectors.squaredDistances(points, new double[3]), 0, -0.5),
            Ensembles.logMeanExp(new double[][] {
                Vectors.shifted(Vectors.squaredDistances(points, new double[] {1, 1, 0}), 0, -0.5 / 4e-4),
                Vectors.shifted(
                        Vectors.squaredDistances(points, new double[] {-1, 0, 1}), 8e-4 * Math.log(4), -0.5 / 4e-4)
            })
        };
        double[][] prior = Stream.generate(() ->
                        DoubleStream.generate(random::nextGaussian).limit(2000).toArray())
                .limit(3)
                .toArray(double[][]::new);
        Particles particles = new Particles(target, prior, Vectors.filled(2000, 1), 2000, random, new Workers(2));
        assertThat(particles.temper(0)).isTrue();
        assertThat(particles.move(1, 3)).isGreaterThan(0.9);
        double[] first = particles.points()[0];
        assertThat(Vectors.mean(Vectors.map(first, x -> x > 0 ? 1 : 0))).isCloseTo(0.2, within(0.06));
        assertThat(Vectors.sd(Vectors.map(first, Math::abs))).isCloseTo(0.02, withinPercentage(10));
    }
}
