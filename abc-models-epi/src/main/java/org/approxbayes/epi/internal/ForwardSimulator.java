package org.approxbayes.epi.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Outcome;
import org.approxbayes.epi.Clusters;

/** The process as defined, event by event: the oracle for {@link BackwardSimulator}. */
final class ForwardSimulator {
    private ForwardSimulator() {}

    static Outcome<Clusters> simulate(Outbreak outbreak, RandomGenerator random) {
        double total = outbreak.birth() + outbreak.death() + outbreak.mutation();
        long[] genotype = new long[outbreak.stoppingSize()];
        long newest = 0;
        int cases = 1;
        while (cases < genotype.length) {
            int chosen = random.nextInt(cases);
            double event = total * random.nextDouble();
            if (event < outbreak.birth()) {
                genotype[cases++] = genotype[chosen];
            } else if (event < outbreak.birth() + outbreak.death()) {
                genotype[chosen] = genotype[--cases];
                if (cases == 0) {
                    return Outcome.discarded();
                }
            } else {
                genotype[chosen] = ++newest;
            }
        }
        Map<Long, Integer> counts = new HashMap<>();
        for (int i = 0; i < outbreak.sampleSize(); i++) {
            int chosen = random.nextInt(cases);
            counts.merge(genotype[chosen], 1, Integer::sum);
            genotype[chosen] = genotype[--cases];
        }
        return Outcome.of(
                Clusters.of(counts.values().stream().mapToInt(Integer::intValue).toArray()));
    }
}
