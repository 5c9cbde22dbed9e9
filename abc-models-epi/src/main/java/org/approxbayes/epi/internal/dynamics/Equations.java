package org.approxbayes.epi.internal.dynamics;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.formula.Bounds;

/**
 * The differential equations, by the pair of Dormand and Prince (1980) with error control. Integration stops wherever a rate
 * jumps with time, since an adaptive step could pass over a short pulse unseen.
 */
final class Equations implements Method.Mover {
    /** The error allowed in a step: far below any noise in counts, and below a single case even if sizes are shares of a country. */
    private static final double RELATIVE = 1e-6;

    private static final double ABSOLUTE = 1e-12;

    /** Some hundredths of a second. Only a stiff or exploding model needs so many steps. */
    private static final double MOST_WORK = 5e7;

    /** A jump is placed to this share of the time, and rates are asked for no nearer to it. */
    private static final double NEAREST = 1e-11;

    /** A step that ends at a bound of a formula may overshoot it. A flow below 0 is a fault beyond this share of the population. */
    private static final double OVERSHOOT = 1e-5;

    private static final double[] TIMES = {0, 1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1};
    private static final double[][] WEIGHTS = {
        {},
        {1 / 5.0},
        {3 / 40.0, 9 / 40.0},
        {44 / 45.0, -56 / 15.0, 32 / 9.0},
        {19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0},
        {9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0},
        {35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0}
    };
    private static final double[] ERRORS = {
        71 / 57600.0, 0, -71 / 16695.0, 71 / 1920.0, -17253 / 339200.0, 22 / 525.0, -1 / 40.0
    };

    private final Population population;
    private final Program program;
    private final double[] slots;

    /** The sizes and the counts of events where the step begins. */
    private final double[] state;

    private final double[][] slopes;
    private final double[] rates;
    private double step = Double.POSITIVE_INFINITY;

    Equations(Population population) {
        this.population = population;
        this.program = population.program;
        this.slots = population.slots;
        this.rates = new double[program.rates.length];
        this.state = new double[population.events + rates.length];
        this.slopes = new double[TIMES.length][state.length];
    }

    @Override
    public void move(double from, double to, RandomGenerator unused) {
        double margin = NEAREST * to;
        double time = from;
        while (time < to) {
            double end = nextJump(time, to, margin);
            integrate(time, end, Math.min(margin, (end - time) / 2));
            time = end;
        }
    }

    private double nextJump(double from, double to, double margin) {
        if (program.switches.isEmpty() || to - from < 4 * margin || smooth(from + margin, to - margin)) {
            return to;
        }
        double before = from + margin;
        double after = to - margin;
        while (after - before > margin / 2) {
            double middle = (before + after) / 2;
            boolean smooth = smooth(before, middle);
            before = smooth ? middle : before;
            after = smooth ? after : middle;
        }
        return after;
    }

    private boolean smooth(double from, double to) {
        population.setSpan(from, to);
        for (Bounds.Range range : program.switches) {
            if (slots[range.low()] < slots[range.high()]) {
                return false;
            }
        }
        return true;
    }

    private void integrate(double from, double to, double margin) {
        System.arraycopy(slots, 0, state, 0, state.length);
        differentiate(from + margin, slopes[0]);
        requireSound(from, to - from);
        double time = from;
        while (time < to) {
            double length = Math.min(step, to - time);
            for (int stage = 1; stage < TIMES.length; stage++) {
                for (int i = 0; i < state.length; i++) {
                    slots[i] = Math.max(0, state[i] + length * combined(WEIGHTS[stage], i));
                }
                differentiate(
                        Math.max(from + margin, Math.min(to - margin, time + TIMES[stage] * length)), slopes[stage]);
            }
            double error = error(length);
            double factor = Double.isNaN(error) ? 0.2 : Math.max(0.2, Math.min(5, 0.9 * Math.pow(error, -0.2)));
            if (error <= 1) {
                boolean last = length == to - time;
                time = last ? to : time + length;
                step = last ? Math.max(step, factor * length) : factor * length;
                System.arraycopy(slots, 0, state, 0, state.length);
                System.arraycopy(slopes[TIMES.length - 1], 0, slopes[0], 0, state.length);
                requireSound(time, to - from);
            } else {
                step = factor * length;
            }
            if (population.work - population.workAtStart > MOST_WORK || time + step == time) {
                requireSound(time, to - from);
                throw population.tooFast(
                        rates,
                        time,
                        false,
                        "the equations change too abruptly to be solved. Bound that rate, let it fall to 0 with its compartment, or narrow the prior.");
            }
        }
    }

    private double combined(double[] weights, int i) {
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * slopes[k][i];
        }
        return sum;
    }

    /** As a share of what is allowed. A size that was lifted to 0 counts as an error too. */
    private double error(double length) {
        double worst = 0;
        for (int i = 0; i < state.length; i++) {
            double lifted =
                    i < population.events ? slots[i] - (state[i] + length * combined(WEIGHTS[TIMES.length - 1], i)) : 0;
            worst = Math.max(
                    worst,
                    (Math.abs(length * combined(ERRORS, i)) + lifted)
                            / (ABSOLUTE + RELATIVE * Math.max(state[i], slots[i])));
        }
        return worst;
    }

    private void differentiate(double time, double[] slope) {
        population.setTime(time);
        program.ratesOfState.run(slots);
        population.work += program.cost + 8 * state.length;
        Arrays.fill(slope, 0, population.events, 0);
        for (int j = 0; j < rates.length; j++) {
            rates[j] = population.rate(j);
            slope[population.events + j] = rates[j];
            if (program.from[j] >= 0) {
                slope[program.from[j]] -= rates[j];
            }
            if (program.to[j] >= 0) {
                slope[program.to[j]] += rates[j];
            }
        }
    }

    private void requireSound(double time, double span) {
        double total = 0;
        for (int i = 0; i < population.events; i++) {
            total += slots[i];
        }
        if (total > Noise.LARGEST) {
            throw population.explodes(rates, time);
        }
        for (int j = 0; j < rates.length; j++) {
            if (!(rates[j] * span >= -OVERSHOOT * total && rates[j] <= Double.MAX_VALUE)) {
                throw population.badRate(j, time);
            }
        }
    }
}
