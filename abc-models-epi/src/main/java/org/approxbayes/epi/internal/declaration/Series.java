package org.approxbayes.epi.internal.declaration;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.formula.Graph;

/**
 * How one column of the data is observed.
 *
 * @param a the slot of the noise's first argument
 * @param b that of its second
 * @param incidence whether it counts events
 * @param atStart the slot of its value at the start, if that is known without noise and without any parameter; otherwise -1
 */
public record Series(String name, Noise noise, int a, int b, boolean incidence, int atStart, Place place) {
    private static final Pattern CALL =
            Pattern.compile("\\s*(poisson|binomial|negbinomial|normal|lognormal)\\s*\\((.*)\\)\\s*", Pattern.DOTALL);
    private static final Pattern NAMED = Pattern.compile("\\s*(\\w+)\\s*=(?!=)(.*)", Pattern.DOTALL);

    /** R's other names for arguments. */
    private static final Map<String, String> ALIASES = Map.of("mu", "mean", "lambda", "mean", "prob", "p", "n", "size");

    /** The slots from {@code firstEvent}, and before {@code lastEvent}, count events. */
    static Series of(Written written, Symbols symbols, int firstEvent, int lastEvent) {
        Matcher call = CALL.matcher(written.text());
        Noise noise = call.matches() ? Noise.valueOf(call.group(1).toUpperCase(Locale.ROOT)) : Noise.NONE;
        int[] slots = (noise == Noise.NONE
                        ? List.of(written.text())
                        : written.place().reading(() -> arguments(noise, call.group(2))))
                .stream()
                        .mapToInt(text -> symbols.of(
                                new Written(written.name(), written.base(), text, written.given(), written.place()),
                                Symbols.Use.OBSERVATION))
                        .toArray();
        int atStart = noise == Noise.NONE ? symbols.of(written, Symbols.Use.INITIAL) : -1;
        return new Series(
                written.name(),
                noise,
                slots[0],
                slots[slots.length - 1],
                symbols.graph.sources(slots).anyMatch(slot -> slot >= firstEvent && slot < lastEvent),
                atStart >= 0 && (symbols.graph.depends(atStart) & Graph.PARAMETERS) == 0 ? atStart : -1,
                written.place());
    }

    /** In the order of {@link Noise}. Those without a name fill the places that are left, as in R. */
    private static List<String> arguments(Noise noise, String list) {
        Map<String, String> named = new HashMap<>();
        Deque<String> unnamed = new ArrayDeque<>();
        List<String> given = split(list);
        for (String argument : given) {
            Matcher pair = NAMED.matcher(argument);
            if (pair.matches()) {
                named.put(ALIASES.getOrDefault(pair.group(1), pair.group(1)), pair.group(2));
            } else {
                unnamed.add(argument);
            }
        }
        if (noise == Noise.LOGNORMAL && named.containsKey("median")) {
            named.put("meanlog", "log(" + named.remove("median") + ")");
        }
        if (noise == Noise.NEGBINOMIAL && named.keySet().equals(Set.of("size", "p"))) {
            String p = "(" + named.remove("p") + ")";
            named.put("mean", "(" + named.get("size") + ") * (1 - " + p + ") / " + p);
        }
        List<String> names = switch (noise) {
            case NONE, POISSON -> List.of("mean");
            case BINOMIAL -> List.of("size", "p");
            case NEGBINOMIAL -> List.of("mean", "size");
            case NORMAL -> List.of("mean", "sd");
            case LOGNORMAL -> List.of("meanlog", "sdlog");
        };
        // As a prior, and in R, a negative binomial takes its size first. Either order would be a silent trap.
        boolean unclear = noise == Noise.NEGBINOMIAL && named.isEmpty();
        if (unclear
                || given.size() != names.size()
                || named.size() + unnamed.size() != names.size()
                || !names.containsAll(named.keySet())) {
            throw new InputException((unclear ? "the arguments need their names" : "the arguments do not fit")
                    + ". Write " + noise.name().toLowerCase(Locale.ROOT)
                    + names.stream().map(name -> name + " = ...").collect(Collectors.joining(", ", "(", ").")));
        }
        return names.stream()
                .map(name -> Objects.requireNonNullElseGet(named.get(name), unnamed::remove))
                .toList();
    }

    /** At the commas outside brackets. */
    private static List<String> split(String list) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
            if (depth < 0) {
                throw new InputException("the noise must enclose the whole formula. Move the rest inside it.");
            }
            if (c == ',' && depth == 0) {
                parts.add(list.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(list.substring(start));
        return parts;
    }
}
