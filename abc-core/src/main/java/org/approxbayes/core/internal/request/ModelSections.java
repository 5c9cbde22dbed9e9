package org.approxbayes.core.internal.request;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.SectionText;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.Section;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.support.internal.io.Disk;

/** The parts of a run file that describe its models. */
final class ModelSections {
    /** In TOML a key below a [section] belongs to it, which is easy to miss with these. */
    private static final Set<String> OFTEN_MISPLACED =
            Set.of("simulations", "seed", "observed", "accept", "adjust", "constraints");

    private final Path file;
    private final Section top;
    private final ModelSpec main;
    private final Map<String, ModelSpec> candidates = new LinkedHashMap<>();

    /** Each [simulator] section that sets a time limit. */
    private final List<Section> limiting = new ArrayList<>();

    ModelSections(Path file, Section top) {
        this.file = file;
        this.top = top;
        this.main = model(top, top.single("model").orElse(new UserValue("", file.toString())));
        UserValue listed = top.get("models").orElse(new UserValue(List.of(), ""));
        if (!listed.isTable()) {
            listed.items().forEach(name -> candidates.put(name.single("models").text(), ModelSpec.named(name)));
            return;
        }
        Section all = top.section("models").orElseThrow();
        for (String label : all.keys()) {
            Section one = all.child(label);
            ModelSpec spec = model(one, one.single("model").orElse(new UserValue(label, one.where())));
            spec = spec.with(spec.options().with(List.of(RunOptions.SIMULATIONS), one));
            candidates.put(label, one.isKnown(spec.name().text()) ? spec : withOwnSection(spec, one));
            one.finish();
        }
    }

    /** A program's time limit may also stand in its own section. The key at the top of the file counts for more. */
    OptionValues withTimeLimit(OptionValues options) {
        return options.has(RunOptions.TIMEOUT) || limiting.isEmpty()
                ? options
                : options.with(List.of(RunOptions.TIMEOUT), limiting.get(limiting.size() - 1));
    }

    /** Call this after every other reader, since a section is a model's own only if its name has no other meaning. */
    Request.Models models(boolean simulates) {
        List<String> free = Stream.concat(Stream.of(main), candidates.values().stream())
                .map(spec -> spec.name().text())
                .filter(name -> simulates && !name.isEmpty() && !top.isKnown(name))
                .toList();
        UnaryOperator<ModelSpec> completed =
                spec -> free.contains(spec.name().text()) ? withOwnSection(spec, top) : spec;
        candidates.replaceAll((label, spec) -> completed.apply(spec));
        return new Request.Models(candidates.isEmpty() ? completed.apply(main) : main, candidates);
    }

    /** A key that the model has been given already stays. */
    private ModelSpec withOwnSection(ModelSpec spec, Section around) {
        String name = spec.name().text();
        if (spec.program() != null || around.section(name).isEmpty()) {
            return spec;
        }
        UserValue found = around.get(name).orElseThrow();
        UserValue own =
                spec.section().equals(SectionText.NONE) ? found : spec.section().table();
        Map<String, UserValue> keys = new LinkedHashMap<>(found.entries());
        keys.putAll(own.entries());
        return spec.with(new SectionText(new UserValue(keys, own.where()), Objects.toString(file.getParent(), "")));
    }

    private ModelSpec model(Section section, UserValue name) {
        ModelSpec spec = ModelSpec.named(name).with(OptionValues.NONE.with(RunOptions.OF_MODEL, section));
        Stream.of(RunOptions.SETTINGS, RunOptions.PRIOR, RunOptions.FIX, RunOptions.DERIVED)
                .forEach(option -> spec.get(option).forEach((key, value) -> {
                    if (OFTEN_MISPLACED.contains(key)) {
                        throw value.error(key + " stands inside a section. Move it above the first [section].");
                    }
                }));
        return section.section("simulator")
                .map(simulator -> spec.with(program(simulator)))
                .orElse(spec);
    }

    private Program program(Section section) {
        List<String> command = section.texts("command");
        Program.Function function = command.isEmpty()
                ? section.single("function")
                        .map(code -> new Program.Function(
                                code.text(),
                                section.single("state").map(UserValue::text).orElse("")))
                        .orElse(null)
                : null;
        if (function == null
                && (section.get("command").filter(UserValue::isList).isEmpty() || command.isEmpty())) {
            throw new InputException(
                    section.where()
                            + ": [simulator] needs its command as a list, as command = [\"python3\", \"sim.py\", \"{theta}\"]. No shell is used.");
        }
        Program program = new Program(
                command,
                Disk.parent(file).normalize().toString(),
                section.single("mode")
                        .filter(given -> given.read(Setting.choice("mode", "", "process", "worker"))
                                .equals("worker"))
                        .isPresent(),
                section.single("format").map(UserValue::text).orElse(""),
                section.texts("outputs"),
                section.texts("latent"),
                section.single("output_file").map(UserValue::text).orElse(""),
                function);
        if (OptionValues.NONE.with(List.of(RunOptions.TIMEOUT), section).has(RunOptions.TIMEOUT)) {
            limiting.add(section);
        }
        section.finish();
        program.fault().ifPresent(fault -> {
            throw new InputException(section.where() + ": " + fault + ".");
        });
        return program;
    }
}
