package org.approxbayes.epi.internal.declaration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.epi.internal.formula.Groups;
import org.approxbayes.epi.internal.formula.Parser;

/**
 * One transition, as {@code S -> I: beta * S * I / N}.
 *
 * @param from the position of a compartment; -1 for a birth or an import
 * @param to the same; -1 for a death
 */
record Arrow(int from, int to, Written rate) {
    private static final String END = "\\s*(?:(" + Parser.NAME + ")\\s*(?:\\[([^\\]]*)])?\\s*)?";
    private static final Pattern FORM = Pattern.compile(END + "->" + END + ":(.*)", Pattern.DOTALL);

    /** Where an end is past the groups. */
    private static final int BEYOND = -2;

    private static Matcher form(String key, ModelSection.Value value) {
        Matcher form = FORM.matcher(Written.formula(value));
        if (!form.matches() || (form.group(1) == null && form.group(3) == null)) {
            throw value.error(key + " must read \"FROM -> TO: RATE\". Leave FROM out for a birth, and TO for a death.");
        }
        return form;
    }

    /** The compartments that it names with an index. */
    static Stream<String> grouped(String key, ModelSection.Value value) {
        Matcher form = form(key, value);
        return IntStream.of(1, 3).filter(end -> form.group(end + 1) != null).mapToObj(form::group);
    }

    /** One for each way of filling the indices of its ends, but for those that lead past the groups or back to their start. */
    static List<Arrow> all(String key, ModelSection.Value value, Groups groups, List<Written> compartments) {
        Matcher form = form(key, value);
        Place place = Place.of(value, "the transition " + key);
        return place.reading(() -> {
            List<Arrow> arrows = new ArrayList<>();
            for (Map<String, Integer> given :
                    groups.assignments(groups.free(form.group().substring(0, form.start(5))))) {
                int from = end(form, 1, groups, given, compartments);
                int to = end(form, 3, groups, given, compartments);
                if (from != BEYOND && to != BEYOND && from != to) {
                    String name = groups.spelled(key, given);
                    arrows.add(new Arrow(
                            from,
                            to,
                            new Written(name, key, form.group(5), given, Place.of(value, "the rate of " + name))));
                }
            }
            if (arrows.isEmpty()) {
                throw new InputException("nobody changes compartment. Correct its ends.");
            }
            return arrows;
        });
    }

    private static int end(
            Matcher form, int group, Groups groups, Map<String, Integer> given, List<Written> compartments) {
        String base = form.group(group);
        if (base == null) {
            return -1;
        }
        List<String> names = compartments.stream().map(Written::name).toList();
        Optional<String> name =
                form.group(group + 1) == null ? Optional.of(base) : groups.indexed(base, form.group(group + 1), given);
        if (name.isPresent() && !names.contains(name.get())) {
            throw new InputException(
                    compartments.stream()
                                    .anyMatch(compartment -> compartment.base().equals(base))
                            ? base + " has one compartment for each group. Write " + base + "[a], or name a group."
                            : "\"" + base + "\" is no compartment. Those under initial are "
                                    + Symbols.bases(compartments) + "; add it there, or correct it.");
        }
        return name.map(names::indexOf).orElse(BEYOND);
    }
}
