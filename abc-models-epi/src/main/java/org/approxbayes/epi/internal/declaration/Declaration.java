package org.approxbayes.epi.internal.declaration;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.approxbayes.api.ModelSection;
import org.approxbayes.epi.internal.formula.Graph;
import org.approxbayes.epi.internal.formula.Groups;

/**
 * A model's compartments, transitions and observations, with their formulas as slots of one graph. The state takes the first
 * slots: the sizes, then each transition's events since the row before, then those since the start.
 *
 * @param parameters the slot of each, in the prior's order
 * @param time the slot of t
 * @param since the slot of the time of the row before
 * @param takeoff the slot of the condition that an outbreak must meet; -1 if there is none
 */
public record Declaration(
        Graph graph,
        List<Compartment> compartments,
        List<Transition> transitions,
        List<Series> series,
        List<Covariate> covariates,
        Groups groups,
        int[] parameters,
        int time,
        int since,
        int takeoff) {
    /** {@code base} is the name without its group, and {@code initial} a slot. */
    public record Compartment(String name, String base, int initial, Place place) {}

    /** The ends are positions of compartments, or -1 for the outside; {@code rate} is a slot. */
    public record Transition(int from, int to, int rate, Place place) {}

    public static Declaration of(ModelSection.Value top, List<String> parameters) {
        Groups groups =
                new Groups(top.get("groups").map(Declaration::groupNames).orElse(List.of()));
        ModelSection.Value arrowTable = top.require("transitions");
        List<String> grouped =
                each(arrowTable, (key, value) -> Arrow.grouped(key, value).toList());
        List<Written> sizes = each(
                top.require("initial"),
                (key, value) -> Written.all(key, value, groups, grouped.contains(key), "the initial size of "));
        List<Arrow> arrows = each(arrowTable, (key, value) -> Arrow.all(key, value, groups, sizes));
        List<Written> values = top.get("values")
                .map(table -> each(table, (key, value) -> Written.all(key, value, groups, false, "the value ")))
                .orElse(List.of());
        List<Written> observed = each(
                top.require("observe"), (key, value) -> Written.all(key, value, groups, false, "the observation of "));
        if (arrows.isEmpty() || observed.isEmpty()) {
            throw top.error("the model needs at least one line each under transitions and observe. Add them.");
        }
        Symbols symbols = new Symbols(
                groups, parameters, sizes, arrows.stream().map(Arrow::rate).toList(), values);
        List<Compartment> compartments = sizes.stream()
                .map(size ->
                        new Compartment(size.name(), size.base(), symbols.of(size, Symbols.Use.INITIAL), size.place()))
                .toList();
        List<Transition> transitions = arrows.stream()
                .map(arrow -> new Transition(
                        arrow.from(),
                        arrow.to(),
                        symbols.of(arrow.rate(), Symbols.Use.RATE),
                        arrow.rate().place()))
                .toList();
        List<Series> series = observed.stream()
                .map(column -> Series.of(column, symbols, sizes.size(), sizes.size() + arrows.size()))
                .toList();
        int takeoff =
                top.get("takeoff").map(condition -> takeoff(condition, symbols)).orElse(-1);
        return new Declaration(
                symbols.graph,
                compartments,
                transitions,
                series,
                symbols.covariates(),
                groups,
                symbols.parameters,
                symbols.time,
                symbols.since,
                takeoff);
    }

    private static int takeoff(ModelSection.Value condition, Symbols symbols) {
        if (!condition.text().matches("(?s).*[<>].*")) {
            throw condition.error("takeoff must be a comparison, such as \"infection >= 20\".");
        }
        return symbols.of(
                new Written("takeoff", "takeoff", Written.formula(condition), Map.of(), Place.of(condition, "takeoff")),
                Symbols.Use.TOTAL);
    }

    private static List<String> groupNames(ModelSection.Value list) {
        List<String> names =
                list.items().stream().map(item -> item.text().strip()).toList();
        if (new HashSet<>(names).size() < names.size()
                || names.stream().anyMatch(name -> !name.matches("[^,;=\\[\\]]+"))) {
            throw list.error("the groups need distinct names without , ; = or brackets. Rename them.");
        }
        return names;
    }

    private static <T> List<T> each(ModelSection.Value table, BiFunction<String, ModelSection.Value, List<T>> reader) {
        return table.keys().stream()
                .flatMap(key -> reader.apply(key, table.require(key)).stream())
                .toList();
    }

    /** How many slots make up the state. */
    public int stateSize() {
        return compartments.size() + (takeoff < 0 ? 1 : 2) * transitions.size();
    }
}
