package org.approxbayes.epi.internal.dynamics;

import java.util.random.RandomGenerator;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.chance.Variates;

/**
 * Euler-multinomial steps (Breto and others 2009). Everyone leaves a compartment at most once in a step, with the probability
 * that the rates give, so no count goes below 0. Births are Poisson. Rates are those of the state at the step's start, and of the
 * time at its middle.
 */
final class Steps implements Method.Mover {
    /** Between two rows. More take a good part of a second, and gain nothing over exact events. */
    private static final double MOST = 1e6;

    private final Population population;
    private final Method method;
    private final int[] from;
    private final double[] rates;
    private final double[] counts;

    private final int[] next;

    private final boolean[] first;

    Steps(Population population, Method method) {
        this.population = population;
        this.method = method;
        this.from = population.program.from;
        this.rates = new double[from.length];
        this.counts = new double[from.length];

        this.next = population.program.nextExit;
        this.first = population.program.firstExit;
    }

    /** As few equal steps as keep to the longest, but for rounding. */
    int between(double start, double end) {
        double count = Math.max(1, Math.ceil((end - start) / method.step() - 1e-6));
        if (count > MOST) {
            throw method.place().error("is so small that over a million lie between two rows. Raise it.");
        }
        return (int) count;
    }

    @Override
    public void move(double start, double end, RandomGenerator random) {
        int count = between(start, end);
        double length = (end - start) / count;
        for (int k = 0; k < count; k++) {
            double time = start + (k + 0.5) * length;
            population.setTime(time);
            if (population.rates(rates, time) == 0 && !population.program.timed) {
                // Nothing can happen before the next row.
                count = k + 1;
                break;
            }
            for (int j = 0; j < from.length; j++) {
                if (from[j] < 0) {
                    counts[j] = Variates.poisson(born(j, length, time), random);
                } else if (first[j]) {
                    leave(j, length, random);
                }
            }
            apply();
        }
        population.work += count * (population.program.cost + 20 * from.length);
    }

    /** One step in which every count is its mean. */
    void expected(double start, double length) {
        population.setTime(start + length / 2);
        population.rates(rates, start);
        for (int j = 0; j < from.length; j++) {
            if (from[j] < 0) {
                counts[j] = born(j, length, start);
            } else if (first[j]) {
                double size = population.slots[from[j]];
                double total = remaining(j);
                for (int exit = j; exit >= 0; exit = next[exit]) {
                    counts[exit] =
                            rates[exit] == 0 ? 0 : -size * Math.expm1(-total * length / size) * rates[exit] / total;
                }
            }
        }
        apply();
    }

    /** A transition's rate, with those that follow it from the same compartment. */
    private double remaining(int transition) {
        double sum = rates[transition];
        for (int exit = next[transition]; exit >= 0; exit = next[exit]) {
            sum += rates[exit];
        }
        return sum;
    }

    private double born(int transition, double length, double time) {
        double mean = rates[transition] * length;
        if (mean + population.slots[population.program.to[transition]] > Noise.LARGEST) {
            throw population.explodes(rates, time);
        }
        return mean;
    }

    /** Draws who leaves a compartment, and shares them among its exits. */
    private void leave(int firstExit, double length, RandomGenerator random) {
        double total = remaining(firstExit);
        double left = total == 0 ? 0 : Variates.leaving(population.slots[from[firstExit]], total * length, random);
        int exit = firstExit;
        for (; next[exit] >= 0; exit = next[exit]) {
            counts[exit] = left == 0 ? 0 : Variates.binomial(left, rates[exit] / remaining(exit), random);
            left -= counts[exit];
        }
        counts[exit] = left;
    }

    private void apply() {
        for (int j = 0; j < from.length; j++) {
            population.shift(j, counts[j]);
        }
    }
}
