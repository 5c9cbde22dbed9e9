package org.approxbayes.epi.internal.dynamics;

import java.util.random.RandomGenerator;

/**
 * The Markov process itself, event by event (Gillespie 1977). Under rates that change with time, events are proposed at a ceiling
 * of the rates over a span, and thinned (Lewis and Shedler 1979). The ceiling is a true bound, so that is exact too.
 */
final class Events implements Method.Mover {
    /** Some tenths of a second, which is ten million events of a small model. A table of such rows would take hours. */
    private static final double MOST_WORK = 3e8;

    /** A span this small a share of the time is not halved again. If it has no ceiling, its rates count as constant. */
    private static final double SHORTEST = 1e-12;

    private final Population population;
    private final Program program;
    private final double[] rates;

    Events(Population population) {
        this.population = population;
        this.program = population.program;
        this.rates = new double[program.rates.length];
    }

    @Override
    public void move(double from, double to, RandomGenerator random) {
        if (!program.timed) {
            steady(from, to, random);
            return;
        }
        double length = to - from;
        for (double time = from; time < to; length *= 2) {
            spend(time);
            population.setTime(time);
            double now = population.rates(rates, time);
            length = Math.min(length, to - time);
            // Halve the span while more than one proposal, and more than a quarter of them, may be in vain.
            while (!((ceiling(time, time + length) - 1.25 * now) * length <= 1) && length > SHORTEST * to) {
                length /= 2;
            }
            double end = length == to - time ? to : time + length;
            time = thinned(time, end, random);
        }
    }

    private void steady(double from, double to, RandomGenerator random) {
        double time = from;
        while (true) {
            double total = population.rates(rates, time);
            time += random.nextExponential() / total;
            if (!(time < to)) {
                return;
            }
            fire(random.nextDouble() * total);
            spend(time);
        }
    }

    /** Gives the time that it reached, which is before the end if an event left the rest of the span without a ceiling. */
    private double thinned(double from, double to, RandomGenerator random) {
        double time = from;
        double ceiling = ceiling();
        if (!Double.isFinite(ceiling)) {
            steady(from, to, random);
            return to;
        }
        while (Double.isFinite(ceiling)) {
            time += random.nextExponential() / ceiling;
            if (!(time < to)) {
                return to;
            }
            population.setTime(time);
            double level = random.nextDouble() * ceiling;
            if (level < population.rates(rates, time)) {
                fire(level);
                ceiling = ceiling();
            }
            spend(time);
        }
        return time;
    }

    private double ceiling(double from, double to) {
        population.setSpan(from, to);
        return ceiling();
    }

    /** Of the sum of the rates, over the span that was last set. */
    private double ceiling() {
        double[] slots = population.slots;
        program.ceilingsOfState.run(slots);
        population.work += program.cost;
        double sum = 0;
        for (int j = 0; j < rates.length; j++) {
            sum += program.from[j] >= 0 && slots[program.from[j]] <= 0 ? 0 : Math.max(0, slots[program.ceilings[j]]);
        }
        return sum;
    }

    /** {@code level} is below the sum of the rates, and they are added in the same order here. */
    private void fire(double level) {
        int j = 0;
        for (double sum = rates[0]; sum <= level && j + 1 < rates.length; sum += rates[j]) {
            j++;
        }
        population.shift(j, rates[j] > 0 ? 1 : 0);
    }

    private void spend(double time) {
        population.work += program.cost + 15;
        if (population.work - population.workAtStart > MOST_WORK) {
            throw population.tooFast(
                    rates,
                    time,
                    false,
                    "there are too many events to simulate one by one. If the population explodes, bound its growth; if it is just large, use method = \"steps\".");
        }
    }
}
