package org.approxbayes.epi.internal.dynamics;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Measures how far binomial steps misstate the flows of the process that they stand for. Along the path of their means, each
 * step is also taken as two halves. The error is of the first order, so it is twice the difference.
 */
public final class StepError implements Method.Mover {
    private final Population population;
    private final Steps steps;
    private final double[] before;
    private final double[] halved;
    private final double[] flows;
    private final double[] gaps;

    public StepError(Population population, Method method) {
        this.population = population;
        this.steps = new Steps(population, method);
        this.before = new double[population.program.declaration.stateSize()];
        this.halved = new double[before.length];
        this.flows = new double[population.program.rates.length];
        this.gaps = new double[flows.length];
    }

    @Override
    public void move(double from, double to, RandomGenerator unused) {
        int count = steps.between(from, to);
        double length = (to - from) / count;
        for (int k = 0; k < count; k++) {
            double time = from + k * length;
            population.save(before, 0);
            steps.expected(time, length / 2);
            steps.expected(time + length / 2, length / 2);
            population.save(halved, 0);
            population.restore(before, 0);
            steps.expected(time, length);
            for (int j = 0; j < flows.length; j++) {
                int slot = population.events + j;
                flows[j] += halved[slot] - before[slot];
                gaps[j] += Math.abs(halved[slot] - population.slots[slot]);
            }
        }
    }

    /** The error of each transition's flow so far, as a share of it; 0 for one that has moved less than one person. */
    public double[] shares() {
        return IntStream.range(0, flows.length)
                .mapToDouble(j -> flows[j] < 1 ? 0 : 2 * gaps[j] / flows[j])
                .toArray();
    }
}
