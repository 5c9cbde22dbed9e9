package org.approxbayes.popgen.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.api.ModelSection;

/** A deme, an epoch, a migration or a pulse as written: each value is of the right kind, but any may be absent. */
record Entry(Field place, Map<String, List<String>> texts, Map<String, List<Amount>> amounts) {
    static final List<String> DEME = List.of("ancestors", "proportions", "start_time", "description");
    static final List<String> EPOCH =
            List.of("start_size", "end_size", "end_time", "size_function", "selfing_rate", "cloning_rate");
    static final List<String> MIGRATION = List.of("rate", "demes", "source", "dest", "start_time", "end_time");
    static final List<String> PULSE = List.of("sources", "dest", "time", "proportions");

    private static final Map<String, Amount.Range> RANGES = Map.of(
            "start_time",
            Amount.Range.START,
            "end_time",
            Amount.Range.NOT_NEGATIVE,
            "time",
            Amount.Range.POSITIVE,
            "start_size",
            Amount.Range.POSITIVE,
            "end_size",
            Amount.Range.POSITIVE,
            "generation_time",
            Amount.Range.POSITIVE,
            "rate",
            Amount.Range.RATE,
            "selfing_rate",
            Amount.Range.RATE,
            "cloning_rate",
            Amount.Range.RATE);

    static Entry none(Field place) {
        return new Entry(place, Map.of(), Map.of());
    }

    /** With these fields laid over this entry's values, which serve as defaults. */
    Entry under(Field at, Map<String, Field> fields, ModelSection section) {
        Map<String, List<String>> newTexts = new HashMap<>(texts);
        Map<String, List<Amount>> newAmounts = new HashMap<>(amounts);
        fields.forEach((key, field) -> {
            switch (key) {
                case "ancestors", "sources", "demes" ->
                    newTexts.put(key, field.items().stream().map(Field::name).toList());
                case "source", "dest" -> newTexts.put(key, List.of(field.name()));
                case "description" -> newTexts.put(key, List.of(field.text()));
                case "size_function" -> newTexts.put(key, List.of(curve(field).name()));
                case "proportions" ->
                    newAmounts.put(
                            key,
                            field.items().stream()
                                    .map(item -> item.amount(Amount.Range.PROPORTION, section))
                                    .toList());
                default -> newAmounts.put(key, List.of(field.amount(requireNonNull(RANGES.get(key)), section)));
            }
        });
        return new Entry(at, newTexts, newAmounts);
    }

    private static Graph.Curve curve(Field field) {
        return Arrays.stream(Graph.Curve.values())
                .filter(curve -> curve.word().equals(field.text()))
                .findFirst()
                .orElseThrow(() -> field.error("size_function must be constant, exponential or linear. Correct it."));
    }

    boolean has(String key) {
        return texts.containsKey(key) || amounts.containsKey(key);
    }

    List<String> names(String key) {
        return texts.getOrDefault(key, List.of());
    }

    String text(String key, String otherwise) {
        return texts.containsKey(key) ? names(key).get(0) : otherwise;
    }

    List<Amount> numbers(String key) {
        return amounts.getOrDefault(key, List.of());
    }
}
