package org.approxbayes.epi.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Outcome;
import org.approxbayes.epi.Clusters;

/**
 * Follows only the sample's ancestry, backwards from the stopping size N, with exactly the forward law.
 *
 * <p>Reversed, the number of cases k is a walk that steps down at the birth rate and up at the death rate, conditioned
 * never to return to N. The conditioning is done by rejection: a walk that returns starts again, and one that has
 * resolved the sample is kept with its chance of never returning. With j lineages, a step down merges two with
 * probability j(j-1) / (k(k-1)), and mutations close one, as a finished cluster, at j/k times the mutation rate.
 *
 * <p>Few steps touch the sample, so the rest are skipped by thinning. Over a block of steps, both chances are bounded
 * by their values at the least size that the block can reach. The wait for a candidate is then geometric, and the
 * walk's progress meanwhile is binomial.
 */
final class BackwardSimulator {
    private final Outbreak outbreak;
    private final RandomGenerator random;
    /** Open lineages stand at the front and finished clusters at the back; each entry counts its isolates. */
    private final int[] sizes;

    private int lineages;
    private int finished;
    private int cases;

    private BackwardSimulator(Outbreak outbreak, RandomGenerator random) {
        this.outbreak = outbreak;
        this.random = random;
        this.sizes = new int[outbreak.sampleSize()];
    }

    static Outcome<Clusters> simulate(Outbreak outbreak, RandomGenerator random) {
        if (random.nextDouble() >= outbreak.survival(1)) {
            return Outcome.discarded();
        }
        BackwardSimulator walk = new BackwardSimulator(outbreak, random);
        boolean kept;
        do {
            kept = walk.attempt();
        } while (!kept);
        return Outcome.of(
                Clusters.of(Arrays.copyOfRange(walk.sizes, walk.sizes.length - walk.finished, walk.sizes.length)));
    }

    private boolean attempt() {
        Arrays.fill(sizes, 1);
        lineages = sizes.length;
        finished = 0;
        cases = outbreak.stoppingSize();
        undoBirth(1);
        while (lineages > 1) {
            advance();
            if (cases == outbreak.stoppingSize()) {
                return false;
            }
        }
        close(0);
        return random.nextDouble() < outbreak.survival(outbreak.stoppingSize() - cases);
    }

    /** Moves to the next candidate, or to the end of the block. Only a block's last step can reach N. */
    private void advance() {
        int block = Math.min(Math.min(outbreak.stoppingSize() - cases, cases - lineages + 1), 1 + cases / 16);
        int least = cases - block + 1;
        double mergeBound = mergeChance(least);
        double merges = outbreak.birth() * mergeBound;
        double candidates = merges + outbreak.mutation() * lineages / least;
        double quietBirths = outbreak.birth() - merges;
        double quiet = quietBirths + outbreak.death();
        double wait = random.nextExponential() / Math.log1p(candidates / quiet);
        int steps = (int) Math.min(wait, block);
        if (steps > 0) {
            cases += steps - 2 * binomial(steps, quietBirths / quiet, random);
        }
        if (steps == block) {
            return;
        }
        if (random.nextDouble() * candidates < merges) {
            undoBirth(mergeBound);
        } else if (random.nextDouble() * cases < least) {
            close(random.nextInt(lineages));
        }
    }

    private double mergeChance(int size) {
        return lineages * (lineages - 1.0) / (size * (size - 1.0));
    }

    private void undoBirth(double bound) {
        if (random.nextDouble() * bound < mergeChance(cases)) {
            int size = remove(random.nextInt(lineages));
            sizes[random.nextInt(lineages)] += size;
        }
        cases--;
    }

    private void close(int lineage) {
        int size = remove(lineage);
        sizes[sizes.length - ++finished] = size;
    }

    private int remove(int lineage) {
        int size = sizes[lineage];
        sizes[lineage] = sizes[--lineages];
        return size;
    }

    /** Compares 64 uniform numbers with p at once, one binary digit at a time; about seven digits settle them all. */
    static int binomial(int trials, double p, RandomGenerator random) {
        if (p >= 1) {
            return trials;
        }
        long digits = (long) (p * 0x1p63) << 1;
        int successes = 0;
        for (int left = trials; left > 0; left -= Long.SIZE) {
            long undecided = left >= Long.SIZE ? -1L : (1L << left) - 1;
            for (long rest = digits; undecided != 0 && rest != 0; rest <<= 1) {
                long differs = random.nextLong() & undecided;
                successes += Long.bitCount(differs & (rest >> 63));
                undecided ^= differs;
            }
        }
        return successes;
    }
}
