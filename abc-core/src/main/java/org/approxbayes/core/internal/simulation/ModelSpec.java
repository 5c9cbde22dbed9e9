package org.approxbayes.core.internal.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.core.internal.external.Program;
import org.approxbayes.core.internal.support.Names;
import org.jspecify.annotations.Nullable;

/** A model as the user asked for it. It is all text, so another machine can build the same simulator from it. */
public final class ModelSpec implements Serializable {
    private static final long serialVersionUID = 1L;

    public final UserValue name;
    public final Map<String, UserValue> settings = new LinkedHashMap<>();
    public final Map<String, UserValue> priors = new LinkedHashMap<>();
    public final Map<String, UserValue> fixed = new LinkedHashMap<>();
    public final Map<String, UserValue> derived = new LinkedHashMap<>();
    public final List<UserValue> constraints = new ArrayList<>();
    public final List<UserValue> statistics = new ArrayList<>();
    public @Nullable Program program;

    public ModelSpec(UserValue name) {
        this.name = name;
    }

    /** Sets a value, in place of any under another spelling of the name. */
    public static void put(Map<String, UserValue> values, String name, String text) {
        List<String> known = List.copyOf(values.keySet());
        int index = Names.find(known, name);
        values.put(index < 0 ? name : known.get(index), new UserValue(text, ""));
    }

    /** This model, with whatever it does not set itself taken from what several models share. */
    public ModelSpec over(ModelSpec shared) {
        ModelSpec merged = named(name);
        shared.settings.forEach(merged.settings::putIfAbsent);
        shared.priors.forEach(merged.priors::putIfAbsent);
        shared.fixed.forEach(merged.fixed::putIfAbsent);
        merged.constraints.addAll(shared.constraints);
        merged.statistics.addAll(statistics.isEmpty() ? shared.statistics : List.of());
        return merged;
    }

    /** A copy under another name. */
    public ModelSpec named(UserValue other) {
        ModelSpec copy = new ModelSpec(other);
        copy.settings.putAll(settings);
        copy.priors.putAll(priors);
        copy.fixed.putAll(fixed);
        copy.derived.putAll(derived);
        copy.constraints.addAll(constraints);
        copy.statistics.addAll(statistics);
        copy.program = program;
        return copy;
    }
}
