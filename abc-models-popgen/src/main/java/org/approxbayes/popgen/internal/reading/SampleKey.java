package org.approxbayes.popgen.internal.reading;

import java.util.List;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Setting;
import org.approxbayes.popgen.internal.graph.Amount;
import org.jspecify.annotations.Nullable;

/**
 * One population's entry under {@code samples}.
 *
 * @param copies 0 to leave them to the data
 * @param time null for the deme's end
 */
public record SampleKey(
        String name, int deme, int copies, @Nullable Amount time) {
    static final int MOST_COPIES = 20_000;

    private static final Setting<Integer> COPIES = Setting.integer("copies", "", 0, 1, MOST_COPIES);

    static List<SampleKey> of(ModelSection.Value samples, List<String> demes, ModelSection section) {
        List<SampleKey> keys = samples.isTable()
                ? samples.keys().stream()
                        .map(name -> of(name, samples, demes, section))
                        .toList()
                : samples.items().stream()
                        .map(item -> new SampleKey(item.text(), deme(item, item.text(), demes), 0, null))
                        .toList();
        if (keys.isEmpty() || keys.stream().map(SampleKey::name).distinct().count() < keys.size()) {
            throw samples.error("samples must name each population once, as samples = { A = 20, B = 20 }.");
        }
        return keys;
    }

    private static SampleKey of(String name, ModelSection.Value samples, List<String> demes, ModelSection section) {
        ModelSection.Value value = samples.require(name);
        if (!name.matches("[\\p{L}\\p{M}\\p{N}_.-]+")) {
            throw value.error("\"" + name + "\" cannot name a population. Use letters, digits and _.");
        }
        if (!value.isTable()) {
            return new SampleKey(
                    name,
                    deme(value, name, demes),
                    value.text().equals("auto") ? 0 : samples.setting(Setting.integer(name, "", 0, 1, MOST_COPIES)),
                    null);
        }
        return new SampleKey(
                name,
                deme(value, value.get("deme").map(ModelSection.Value::text).orElse(name), demes),
                value.setting(COPIES),
                value.get("time")
                        .map(time -> Amount.of("time", time, Amount.Range.NOT_NEGATIVE, section))
                        .orElse(null));
    }

    private static int deme(ModelSection.Value place, String name, List<String> demes) {
        if (!demes.contains(name)) {
            throw place.error("the graph has no deme \"" + name + "\"; it has " + String.join(", ", demes)
                    + ". Correct it, or write NAME = { deme = \"DEME\" }.");
        }
        return demes.indexOf(name);
    }
}
