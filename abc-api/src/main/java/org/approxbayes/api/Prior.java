package org.approxbayes.api;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A joint prior: a chain of distributions, each of which may depend on those before it, cut down by constraints. It is
 * immutable, and each method that extends it returns a new one.
 *
 * <pre>{@code
 * Prior.of("t1", Distribution.uniform(0, 100))
 *         .and("t2", Distribution.uniform(0, 100))
 *         .require("t1 < t2", p -> p.get("t1") < p.get("t2"));
 * }</pre>
 */
public final class Prior {
    /**
     * A constraint that rules out more than all but a millionth of the prior is a mistake, and would stall the run.
     */
    private static final int MAX_TRIES = 1_000_000;

    private record Link(Quantity quantity, Function<Parameters, Distribution> given) {}

    private record Constraint(String text, Predicate<Parameters> test) {}

    private final List<Link> links;
    private final List<Constraint> constraints;
    private final List<String> names;
    private final int[] slots;

    private Prior(List<Link> links, List<Constraint> constraints, List<String> names) {
        this.links = List.copyOf(links);
        this.constraints = List.copyOf(constraints);
        this.names = List.copyOf(names);
        this.slots = links.stream()
                .mapToInt(link -> names.indexOf(link.quantity().name()))
                .toArray();
    }

    /** A prior of one parameter. */
    public static Prior of(String name, Distribution distribution) {
        return new Prior(List.of(), List.of(), List.of()).and(name, distribution);
    }

    /** Adds an independent parameter. */
    public Prior and(String name, Distribution distribution) {
        return and(name, distribution.support(), earlier -> distribution);
    }

    /** Adds a parameter whose distribution depends on earlier ones. {@code support} covers every such distribution. */
    public Prior and(String name, Support support, Function<Parameters, Distribution> given) {
        if (names.contains(name)) {
            throw new InputException("the prior has two parameters named \"" + name + "\". Rename one.");
        }
        return new Prior(append(links, new Link(new Quantity(name, support), given)), constraints, append(names, name));
    }

    /** Keeps only draws that pass {@code test}. {@code text} names the constraint in messages. */
    public Prior require(String text, Predicate<Parameters> test) {
        return new Prior(links, append(constraints, new Constraint(text, test)), names);
    }

    /**
     * The same distributions without any constraint.
     *
     * @since API level 2
     */
    public Prior unconstrained() {
        return new Prior(links, List.of(), names);
    }

    /** Lists the parameters in this order, whatever the order in which they are drawn. */
    public Prior listedAs(String... order) {
        if (order.length != names.size() || !List.of(order).containsAll(names)) {
            throw new IllegalArgumentException("the order must name each of " + names + " once");
        }
        return new Prior(links, constraints, List.of(order));
    }

    /** Gives one parameter another distribution. Parameters that depend on it follow, and constraints stay. */
    public Prior replace(String name, Distribution distribution) {
        if (!names.contains(name)) {
            throw new InputException(
                    "there is no parameter \"" + name + "\". The parameters are " + String.join(", ", names) + ".");
        }
        Link replacement = new Link(new Quantity(name, distribution.support()), earlier -> distribution);
        return new Prior(
                links.stream()
                        .map(link -> link.quantity().name().equals(name) ? replacement : link)
                        .toList(),
                constraints,
                names);
    }

    /** The names and supports, in the order of the arrays that this class takes and gives. */
    public List<Quantity> parameters() {
        Quantity[] listed = new Quantity[slots.length];
        for (int i = 0; i < slots.length; i++) {
            listed[slots[i]] = links.get(i).quantity();
        }
        return List.of(listed);
    }

    /** Attaches the names, and a row number or 0, to values. */
    public Parameters named(double[] values, long row) {
        if (values.length != slots.length) {
            throw new IllegalArgumentException("expected a value for each of " + names + ", but got " + values.length);
        }
        return new Parameters(names, values.clone(), row);
    }

    /** One draw that meets the constraints. */
    public double[] sample(RandomGenerator random) {
        double[] values = new double[slots.length];
        Parameters view = new Parameters(names, values, 0);
        for (int attempt = 0; attempt < MAX_TRIES; attempt++) {
            if (drawAllowed(values, view, random)) {
                return values;
            }
        }
        throw new InputException("none of " + MAX_TRIES + " draws from the prior met "
                + constraints.stream().map(Constraint::text).collect(Collectors.joining(" and "))
                + ". Change the priors, the fixed values or the constraints.");
    }

    /** The probability that a draw meets the constraints, estimated from {@code draws} draws; exactly 1 without any. */
    public double constraintProbability(int draws, RandomGenerator random) {
        if (constraints.isEmpty()) {
            return 1;
        }
        double[] values = new double[slots.length];
        Parameters view = new Parameters(names, values, 0);
        return IntStream.range(0, draws)
                        .filter(i -> drawAllowed(values, view, random))
                        .count()
                / (double) draws;
    }

    private boolean drawAllowed(double[] values, Parameters view, RandomGenerator random) {
        Arrays.fill(values, Double.NaN);
        for (int i = 0; i < slots.length; i++) {
            values[slots[i]] = links.get(i).given().apply(view).sample(random);
        }
        return allows(view);
    }

    /** The log density, not divided by {@link #constraintProbability}; negative infinity where no draw can lie. */
    public double logDensity(double[] values) {
        Parameters view = named(values, 0);
        double sum = 0;
        for (int i = 0; i < slots.length && sum > Double.NEGATIVE_INFINITY; i++) {
            sum += links.get(i).given().apply(view).logDensity(values[slots[i]]);
        }
        return sum > Double.NEGATIVE_INFINITY && allows(view) ? sum : Double.NEGATIVE_INFINITY;
    }

    private boolean allows(Parameters parameters) {
        for (Constraint constraint : constraints) {
            if (!constraint.test().test(parameters)) {
                return false;
            }
        }
        return true;
    }

    private static <T> List<T> append(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
