package org.approxbayes.epi.internal.declaration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.epi.internal.formula.Graph;
import org.approxbayes.epi.internal.formula.Groups;
import org.approxbayes.epi.internal.formula.Op;
import org.approxbayes.epi.internal.formula.Parser;

/** What the names in a model's formulas mean. The state takes the first slots: sizes, then events since the last row, then since the start. */
final class Symbols {
    /** Where a formula stands, which decides what a compartment or a transition means in it. */
    enum Use {
        /** Compartments have their initial sizes, and no event has happened. */
        INITIAL,
        /** Transitions mean nothing. */
        RATE,
        /** A transition counts its events since the row before. */
        OBSERVATION,
        /** A transition counts them since the start. */
        TOTAL
    }

    private static final String TIME = "t";

    final Graph graph = new Graph();
    final int[] parameters;
    final int time;

    /** When the interval between two rows began. */
    final int since;

    private final Groups groups;
    private final List<String> parameterNames;
    private final List<Written> compartments;
    private final List<Written> transitions;
    private final Map<String, Written> values = new LinkedHashMap<>();
    private final Map<String, Covariate> covariates = new LinkedHashMap<>();
    private final Map<List<Object>, Integer> read = new HashMap<>();
    private final Set<List<Object>> reading = new HashSet<>();

    Symbols(
            Groups groups,
            List<String> parameterNames,
            List<Written> compartments,
            List<Written> transitions,
            List<Written> named) {
        this.groups = groups;
        this.parameterNames = parameterNames;
        this.compartments = compartments;
        this.transitions = transitions;
        IntStream.range(0, compartments.size() + 2 * transitions.size()).forEach(i -> graph.input(Graph.STATE));
        parameters = parameterNames.stream()
                .mapToInt(name -> graph.input(Graph.PARAMETERS))
                .toArray();
        time = graph.input(Graph.TIME);
        since = graph.input(Graph.TIME);
        named.forEach(value -> values.put(value.name(), value));
        Set<String> taken = new HashSet<>(parameterNames);
        taken.add(TIME);
        for (Written own : Stream.concat(compartments.stream(), named.stream()).toList()) {
            if (!own.base().matches(Parser.NAME) || !taken.add(own.name())) {
                throw own.place()
                        .error(
                                "has a name that is taken, by the time t or by a parameter, compartment or value, or that a formula cannot spell. Rename it.");
            }
        }
    }

    List<Covariate> covariates() {
        return List.copyOf(covariates.values());
    }

    static String bases(List<Written> all) {
        return all.stream().map(Written::base).distinct().collect(Collectors.joining(", "));
    }

    /** The slot of a formula. */
    int of(Written formula, Use use) {
        List<Object> key = List.of(formula, use);
        Integer known = read.get(key);
        if (known != null) {
            return known;
        }
        if (!reading.add(key)) {
            throw new InputException(
                    formula.name() + " is defined by itself. Give it, or one of those that it uses, a number.");
        }
        int slot = formula.place()
                .reading(() -> Parser.parse(formula.text(), graph, groups, formula.given(), new Parser.Scope() {
                    @Override
                    public int named(String name) {
                        return known(name, use)
                                .orElseGet(
                                        () -> covariate(name, formula.place()).held());
                    }

                    @Override
                    public int smooth(String name) {
                        if (known(name, use).isPresent()) {
                            throw new InputException(
                                    "smooth needs a column of the data, which " + name + " is not. Leave smooth out.");
                        }
                        Covariate column = covariate(name, formula.place());
                        return graph.apply(
                                Op.ADD,
                                column.level(),
                                graph.apply(Op.MULTIPLY, column.slope(), graph.apply(Op.SUBTRACT, time, since)));
                    }
                }));
        read.put(key, slot);
        return slot;
    }

    /** The positions of those that have this name, or have it for all their groups together. */
    private static int[] matching(List<Written> all, String name) {
        return IntStream.range(0, all.size())
                .filter(i -> all.get(i).name().equals(name) || all.get(i).base().equals(name))
                .toArray();
    }

    private OptionalInt known(String name, Use use) {
        OptionalInt other = other(name, use);
        int[] events = matching(transitions, name);
        if (events.length == 0 || (other.isPresent() && (use == Use.RATE || use == Use.INITIAL))) {
            return other;
        }
        if (use == Use.RATE || other.isPresent()) {
            throw new InputException(
                    other.isPresent()
                            ? name + " names a transition and something else. Rename one."
                            : name
                                    + " is a transition, whose events only observe and takeoff can count. Use a compartment.");
        }
        int first = compartments.size() + (use == Use.TOTAL ? transitions.size() : 0);
        return OptionalInt.of(
                use == Use.INITIAL
                        ? graph.constant(0)
                        : graph.fold(Op.ADD, Arrays.stream(events).map(j -> first + j)));
    }

    private OptionalInt other(String name, Use use) {
        Written value = values.get(name);
        int[] sizes = matching(compartments, name);
        if (value != null) {
            return OptionalInt.of(of(value, use));
        }
        if (parameterNames.contains(name)) {
            return OptionalInt.of(parameters[parameterNames.indexOf(name)]);
        }
        if (sizes.length > 0) {
            return OptionalInt.of(graph.fold(
                    Op.ADD, Arrays.stream(sizes).map(i -> use == Use.INITIAL ? of(compartments.get(i), use) : i)));
        }
        if (values.values().stream().anyMatch(own -> own.base().equals(name))) {
            throw new InputException(
                    name + " has a value for each group. Write " + name + "[a], or sum(a, " + name + "[a]).");
        }
        return name.equals(TIME)
                ? OptionalInt.of(time)
                : name.equals("pi") ? OptionalInt.of(graph.constant(Math.PI)) : OptionalInt.empty();
    }

    private Covariate covariate(String name, Place place) {
        String known = Stream.of(
                        bases(compartments),
                        String.join(", ", parameterNames),
                        bases(List.copyOf(values.values())),
                        TIME)
                .filter(list -> !list.isEmpty())
                .collect(Collectors.joining(", "));
        return covariates.computeIfAbsent(
                name,
                unused -> new Covariate(
                        name, graph.input(Graph.TIME), graph.input(Graph.TIME), graph.input(Graph.TIME), place, known));
    }
}
