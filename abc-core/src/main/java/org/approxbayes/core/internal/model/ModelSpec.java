package org.approxbayes.core.internal.model;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.jspecify.annotations.Nullable;

/**
 * A model as the user asked for it. It holds no code, so another machine can build the same simulator from it.
 *
 * @param options those of {@link RunOptions#OF_MODEL}, and for one of several models its number of simulations
 * @param program the simulator, if it is a program
 * @param section the model's own section of the run file
 */
public record ModelSpec(
        UserValue name, OptionValues options, @Nullable Program program, SectionText section) implements Serializable {
    public static ModelSpec named(UserValue name) {
        return new ModelSpec(name, OptionValues.NONE, null, SectionText.NONE);
    }

    public static ModelSpec named(String name) {
        return named(new UserValue(name, ""));
    }

    public <T> T get(Option<T> option) {
        return options.get(option);
    }

    public ModelSpec with(OptionValues others) {
        return new ModelSpec(name, others, program, section);
    }

    public ModelSpec with(SectionText other) {
        return new ModelSpec(name, options, program, other);
    }

    public ModelSpec with(Program other) {
        return new ModelSpec(name, options, other, section);
    }

    /** With one more of its settings, priors, fixed values or derived quantities. */
    public ModelSpec with(Option<Map<String, UserValue>> option, String key, UserValue value) {
        return with(options.with(option, Map.of(key, value)));
    }

    /** This model, with whatever it does not set itself taken from what several models share. */
    public ModelSpec over(ModelSpec shared) {
        OptionValues merged = options.with(RunOptions.CONSTRAINTS, shared.get(RunOptions.CONSTRAINTS));
        for (Option<Map<String, UserValue>> option : List.of(RunOptions.SETTINGS, RunOptions.PRIOR, RunOptions.FIX)) {
            Map<String, UserValue> values = new LinkedHashMap<>(get(option));
            shared.get(option).forEach(values::putIfAbsent);
            merged = merged.replacing(option, values);
        }
        return with(
                get(RunOptions.STATISTICS).isEmpty()
                        ? merged.with(RunOptions.STATISTICS, shared.get(RunOptions.STATISTICS))
                        : merged);
    }
}
