package org.approxbayes.popgen.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.approxbayes.popgen.Locus;

/** One coalescent tree with infinitely-many-sites mutations, and the age of its root in generations. */
record Genealogy(Locus locus, double tmrca) {
    /** Above this mean, inversion takes more steps than the library's sampler takes to set up. */
    private static final double INVERSION_LIMIT = 60;

    static Genealogy simulate(int sequences, double mutationRate, History history, RandomGenerator random) {
        int words = (sequences + Long.SIZE - 1) / Long.SIZE;
        long[] below = new long[sequences * words];
        double[] born = new double[sequences];
        for (int i = 0; i < sequences; i++) {
            below[i * words + i / Long.SIZE] = 1L << (i % Long.SIZE);
        }
        long[] carriers = new long[2 * sequences * words];
        int[] sites = new int[2 * sequences];
        int patterns = 0;
        double scaled = 0;
        double time = 0;
        for (int k = sequences; k > 1; k--) {
            scaled += 2 * random.nextExponential() / (k * (k - 1.0));
            time = history.generations(scaled);
            int kept = random.nextInt(k);
            int gone = random.nextInt(k - 1);
            gone += gone >= kept ? 1 : 0;
            for (int side = 0; side < 2; side++) {
                int branch = side == 0 ? kept : gone;
                int mutations = poisson(mutationRate * (time - born[branch]), random);
                if (mutations > 0) {
                    System.arraycopy(below, branch * words, carriers, patterns * words, words);
                    sites[patterns++] = mutations;
                }
            }
            born[kept] = time;
            born[gone] = born[k - 1];
            for (int w = 0; w < words; w++) {
                below[kept * words + w] |= below[gone * words + w];
                below[gone * words + w] = below[(k - 1) * words + w];
            }
        }
        return new Genealogy(new Locus(sequences, carriers, Arrays.copyOf(sites, patterns)), time);
    }

    private static int poisson(double mean, RandomGenerator random) {
        if (mean > INVERSION_LIMIT) {
            return PoissonSampler.of(random::nextLong, mean).sample();
        }
        double mass = Math.exp(-mean);
        double rest = random.nextDouble() - mass;
        int count = 0;
        while (rest > 0 && mass > 0) {
            mass *= mean / ++count;
            rest -= mass;
        }
        return count;
    }
}
