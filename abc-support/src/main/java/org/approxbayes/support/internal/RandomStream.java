package org.approxbayes.support.internal;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A random stream fixed by a seed and an index. Every method that a JDK update could change is defined here, so that
 * a table does not depend on the Java version.
 */
public final class RandomStream implements RandomGenerator {
    /** Streams that are not rows. They take negative indices, which no row has. */
    public enum Use {
        SAMPLER(1),
        FIT(2),
        DRAWS(3),
        HELD_OUT(4),
        PREDICTIVE(5),
        PRIOR(6),
        CHECK(7),
        LIKELIHOOD(8),
        REPORT(9);

        private final int code;

        Use(int code) {
            this.code = code;
        }
    }

    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    private final UniformRandomProvider source;
    private final ZigguratSampler.NormalizedGaussian gaussian;
    private final ZigguratSampler.Exponential exponential;

    public RandomStream(long seed, long index) {
        long a = mix(seed + GOLDEN);
        long b = mix(a ^ mix(index + GOLDEN + GOLDEN));
        long c = mix(b + a + GOLDEN + GOLDEN + GOLDEN);
        source = new XoShiRo256PlusPlus(b, c, mix(c + GOLDEN), mix(c ^ a));
        gaussian = ZigguratSampler.NormalizedGaussian.of(source);
        exponential = ZigguratSampler.Exponential.of(source);
    }

    public static RandomStream of(long seed, Use use) {
        return new RandomStream(seed, -use.code);
    }

    /** The SplitMix64 finaliser: a bijection in which each input bit moves every output bit. */
    public static long mix(long value) {
        long x = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        x = (x ^ (x >>> 27)) * 0x94d049bb133111ebL;
        return x ^ (x >>> 31);
    }

    @Override
    public long nextLong() {
        return source.nextLong();
    }

    @Override
    public long nextLong(long bound) {
        return source.nextLong(bound);
    }

    @Override
    public int nextInt(int bound) {
        return source.nextInt(bound);
    }

    @Override
    public double nextDouble() {
        return (source.nextLong() >>> 11) * 0x1p-53;
    }

    @Override
    public double nextGaussian() {
        return gaussian.sample();
    }

    @Override
    public double nextGaussian(double mean, double sd) {
        return mean + sd * gaussian.sample();
    }

    @Override
    public double nextExponential() {
        return exponential.sample();
    }
}
