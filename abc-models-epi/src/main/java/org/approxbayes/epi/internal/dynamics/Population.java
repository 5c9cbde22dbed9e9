package org.approxbayes.epi.internal.dynamics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.declaration.Covariate;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.declaration.Place;
import org.approxbayes.epi.internal.declaration.Series;

/** The state of one simulated population under one set of parameters, with all that is computed from it. It serves one thread. */
public final class Population {
    final Program program;

    /** All slots of the graph. The sizes come first, and from {@link #events} on the counts of events. */
    final double[] slots;

    final int events;

    /** About how many nanoseconds have been spent, as counted and not as timed. */
    double work;

    /** The work since the state was last set, by which a method knows when to give up. */
    double workAtStart;

    private final Declaration declaration;
    private final int stateSize;

    public Population(Program program, double[] parameters) {
        this.program = program;
        this.declaration = program.declaration;
        this.stateSize = declaration.stateSize();
        this.events = declaration.compartments().size();
        this.slots = program.template.clone();
        for (int j = 0; j < parameters.length; j++) {
            slots[declaration.parameters()[j]] = parameters[j];
        }
        program.ofParameters.run(slots);
    }

    public double work() {
        return work;
    }

    public double slot(int slot) {
        return slots[slot];
    }

    /** Begins the interval from a time on. {@code covariates} has the held value, the level and the slope of each in turn. */
    public void enter(double time, double[] covariates) {
        for (int c = 0; c < covariates.length; c += 3) {
            Covariate covariate = declaration.covariates().get(c / 3);
            slots[covariate.held()] = covariates[c];
            slots[covariate.level()] = covariates[c + 1];
            slots[covariate.slope()] = covariates[c + 2];
        }
        slots[declaration.since()] = time;
        slots[declaration.time()] = time;
        program.ofTime.run(slots);
    }

    /** Gives the compartments their initial sizes, which with {@code whole} are rounded. */
    public void start(boolean whole) {
        Arrays.fill(slots, 0, stateSize, 0);
        for (int i = 0; i < events; i++) {
            Declaration.Compartment compartment = declaration.compartments().get(i);
            double size = slots[compartment.initial()];
            // What is left of a total may be a rounding error below 0.
            if (!(size > -1e-9 && size <= Noise.LARGEST)) {
                throw compartment
                        .place()
                        .error("is " + Place.show(size) + ". Keep it from 0 to 1e15, by its formula or the prior.");
            }
            slots[i] = Math.max(0, whole ? Math.floor(size + 0.5) : size);
        }
        workAtStart = work;
    }

    public void save(double[] states, int index) {
        System.arraycopy(slots, 0, states, index * stateSize, stateSize);
    }

    public void restore(double[] states, int index) {
        System.arraycopy(states, index * stateSize, slots, 0, stateSize);
        workAtStart = work;
    }

    /** Moves from one row to the next, and counts the events between them alone. */
    public void advance(Method.Mover mover, double from, double to, RandomGenerator random) {
        int count = program.rates.length;
        Arrays.fill(slots, events, events + count, 0);
        if (to > from) {
            mover.move(from, to, random);
        }
        for (int total = events + count; total < stateSize; total++) {
            slots[total] += slots[total - count];
        }
    }

    /** Computes the arguments of each series' noise, and the condition of taking off, for the time that was last entered. */
    public void observe() {
        program.observationsOfState.run(slots);
        work += 20;
    }

    /** Call {@link #observe} first. */
    public boolean tookOff() {
        return declaration.takeoff() < 0 || slots[declaration.takeoff()] > 0;
    }

    /** Call {@link #observe} first. */
    public void requireSound(Series series) {
        if (!series.noise().allows(slots[series.a()], slots[series.b()])) {
            throw series.place()
                    .error("needs " + series.noise().needs() + ", but gets " + Place.show(slots[series.a()])
                            + (series.a() == series.b() ? "" : " and " + Place.show(slots[series.b()]))
                            + when(slots[declaration.time()]) + ". Mend its formula or the prior.");
        }
    }

    void setTime(double time) {
        if (program.timed) {
            slots[declaration.time()] = time;
            program.ofTime.run(slots);
        }
    }

    void setSpan(double from, double to) {
        slots[program.span.low()] = from;
        slots[program.span.high()] = to;
        program.ofSpan.run(slots);
        work += 2 * program.cost;
    }

    /** As its formula gives it, once {@link Program#ratesOfState} has run; but nobody leaves an empty compartment. */
    double rate(int transition) {
        int from = program.from[transition];
        return from >= 0 && slots[from] <= 0 ? 0 : slots[program.rates[transition]];
    }

    /** Fills in all rates, and gives their sum. {@code time} is only for a message. */
    double rates(double[] rates, double time) {
        program.ratesOfState.run(slots);
        double sum = 0;
        for (int j = 0; j < rates.length; j++) {
            double rate = rate(j);
            if (!(rate >= 0 && rate <= Double.MAX_VALUE)) {
                throw badRate(j, time);
            }
            rates[j] = rate;
            sum += rate;
        }
        return sum;
    }

    /** Lets so many go through a transition. */
    void shift(int transition, double count) {
        int from = program.from[transition];
        int to = program.to[transition];
        if (from >= 0) {
            slots[from] -= count;
        }
        if (to >= 0) {
            slots[to] += count;
        }
        slots[events + transition] += count;
    }

    InputException badRate(int transition, double time) {
        return declaration
                .transitions()
                .get(transition)
                .place()
                .error("is " + Place.show(rate(transition)) + when(time)
                        + ". Keep it finite and not below 0, by its formula or the prior.");
    }

    /** Blames the transition with the highest of these rates, and of those that bring people in if the population has {@code grown}. */
    InputException tooFast(double[] rates, double time, boolean grown, String consequence) {
        int fastest = IntStream.range(0, rates.length)
                .boxed()
                .max(Comparator.<Integer, Boolean>comparing(j -> grown && program.from[j] < 0)
                        .thenComparingDouble(j -> rates[j]))
                .orElseThrow();
        return declaration
                .transitions()
                .get(fastest)
                .place()
                .error("reaches " + Place.show(rates[fastest]) + when(time) + ", and " + consequence);
    }

    InputException explodes(double[] rates, double time) {
        return tooFast(rates, time, true, "the population explodes. Bound its growth, or narrow the prior.");
    }

    private String when(double time) {
        return " at t = " + Place.show(time)
                + IntStream.range(0, events)
                        .limit(8)
                        .mapToObj(i -> declaration.compartments().get(i).name() + " = " + Place.show(slots[i]))
                        .collect(Collectors.joining(", ", " (", events > 8 ? ", ...)" : ")"));
    }
}
