package org.approxbayes.tables.internal.table;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;

/** Observed statistics by name. {@code label} tells one of several apart, and is otherwise empty. */
public record Observation(String label, Map<String, Double> values) {
    public static Observation of(String label, List<String> names, double[] values) {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int j = 0; j < values.length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new InputException("the observed value of \"" + names.get(j) + "\" is " + values[j]
                        + ". Give a finite number, or leave this statistic out.");
            }
            named.put(names.get(j), values[j]);
        }
        return new Observation(label, Collections.unmodifiableMap(named));
    }

    /** The values in the order of {@code names}. */
    public double[] in(List<String> names) {
        List<String> given = List.copyOf(values.keySet());
        return names.stream()
                .mapToDouble(name -> {
                    int index = values.containsKey(name) ? given.indexOf(name) : Names.find(given, name);
                    if (index < 0) {
                        throw new InputException("no value of \"" + name
                                + "\" was observed. Add one, or list the statistics to use with --stats.");
                    }
                    return requireNonNull(values.get(given.get(index)));
                })
                .toArray();
    }
}
