package org.approxbayes.core.internal.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.external.Program;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.text.DecimalMark;
import org.approxbayes.core.internal.text.SmallFile;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a run file into a request. */
public final class RunFile {
    static final int FORMAT = 1;
    private static final int MAX_CHARACTERS = 1 << 22;

    private final Path file;
    private final Request request;

    private RunFile(Path file, Request request) {
        this.file = file;
        this.request = request;
    }

    public static void read(Path file, Request request) {
        String text = SmallFile.read(file).text();
        if (text.length() > MAX_CHARACTERS) {
            throw new InputException(
                    file + ": this is over 4 MB, the limit for a run file. Check that it is the right file.");
        }
        new RunFile(file, request).read(new Section(file, parse(file, text), file.toString()));
    }

    private static TomlTable parse(Path file, String text) {
        TomlParseResult toml;
        try {
            toml = Toml.parse(text);
        } catch (StackOverflowError e) {
            throw new InputException(file + ": brackets are nested too deeply. Check that it is a run file.", e);
        }
        if (toml.hasErrors()) {
            TomlParseError error = toml.errors().get(0);
            String line =
                    text.lines().skip(error.position().line() - 1L).findFirst().orElse("");
            String advice = line.contains("\\")
                    ? "Write paths with / or in 'single quotes'."
                    : line.matches(".*[\u201c\u201d\u2018\u2019\u00a0].*")
                            ? "Use straight quotes and plain spaces."
                            : line.matches(".*=\\s*-?\\d+,\\d+.*")
                                    ? "Write numbers with a decimal point and no separators."
                                    : "Each line is NAME = VALUE, with text in quotes.";
            throw new InputException(file + ", line " + error.position().line() + ", column "
                    + error.position().column() + ": " + Names.line(String.valueOf(error.getMessage()), 160) + ". "
                    + advice);
        }
        return toml;
    }

    private void read(Section top) {
        if (top.count("format", 1, Integer.MAX_VALUE).orElse(FORMAT) > FORMAT) {
            throw new InputException(file + ": this run file is for a newer abc, since this one reads format " + FORMAT
                    + ". Install a newer abc.");
        }
        request.model = new ModelSpec(top.value("model").orElse(new UserValue("", file.toString())));
        model(top, request.model);
        candidates(top);
        tables(top);
        observation(top);
        execution(top);
        request.estimator = estimator(top);
        top.section("estimators")
                .ifPresent(all -> all.keys().forEach(name -> {
                    Section one = all.child(name);
                    request.estimators.put(name, Map.entry(estimator(one), one.list("modules")));
                    one.finish();
                }));
        top.finish();
        if (request.model.name.text().isEmpty() && request.candidates.isEmpty() && request.tables.isEmpty()) {
            throw new InputException(
                    file
                            + ": no model is named. Add a line such as model = \"coalescent\" at the top; `abc plugins` lists the models.");
        }
    }

    private void model(Section section, ModelSpec spec) {
        spec.settings.putAll(section.pairs("settings"));
        spec.priors.putAll(section.pairs("prior"));
        spec.fixed.putAll(section.pairs("fix"));
        spec.derived.putAll(section.pairs("derived"));
        spec.constraints.addAll(section.list("constraints"));
        spec.statistics.addAll(section.list("statistics"));
        section.section("simulator").ifPresent(simulator -> spec.program = program(simulator));
        // In TOML a key below a [section] belongs to it, which is easy to miss.
        Stream.of(spec.settings, spec.priors, spec.fixed, spec.derived)
                .flatMap(pairs -> pairs.entrySet().stream())
                .filter(pair -> Set.of("simulations", "seed", "observed", "accept", "adjust", "constraints")
                        .contains(pair.getKey()))
                .findFirst()
                .ifPresent(pair -> {
                    throw new InputException(pair.getValue().where() + ": " + pair.getKey()
                            + " stands inside a section. Move it above the first [section].");
                });
    }

    private Program program(Section section) {
        List<String> command = section.texts("command");
        if (!section.isList("command") || command.isEmpty()) {
            throw new InputException(
                    section.where()
                            + ": [simulator] needs its command as a list, as command = [\"python3\", \"sim.py\", \"{theta}\"]. No shell is used.");
        }
        boolean worker = section.value("mode")
                .map(given -> given.use(Setting.choice("mode", "", "process", "worker")::parse))
                .orElse("process")
                .equals("worker");
        Program program = new Program(
                command,
                Disk.parent(file).normalize().toString(),
                worker,
                section.value("format").map(UserValue::text).orElse(""),
                section.texts("outputs"),
                section.texts("latent"),
                section.value("output_file").map(UserValue::text).orElse(""));
        section.value("timeout").ifPresent(this::timeLimit);
        section.finish();
        String problem = program.format().isEmpty() == program.outputs().isEmpty()
                ? "give either outputs, the names of the numbers that the program prints, or format, such as \"ms\""
                : !program.outputs().containsAll(program.latent())
                        ? "each latent name must also be among the outputs"
                        : worker
                                        && !(program.format().isEmpty()
                                                && program.outputFile().isEmpty())
                                ? "a worker answers with numbers on standard output, so it takes no format or output_file"
                                : program.outputFile().matches("([/\\\\]|[A-Za-z]:|.*\\.\\.).*")
                                        ? "output_file must lie inside the program's working directory, so that an old one is never read"
                                        : "";
        if (!problem.isEmpty()) {
            throw new InputException(section.where() + ": " + problem + ".");
        }
        return program;
    }

    private void candidates(Section top) {
        if (top.isTable("models")) {
            Section all = top.section("models").orElseThrow();
            for (String label : all.keys()) {
                Section one = all.child(label);
                ModelSpec spec = new ModelSpec(one.value("model").orElse(new UserValue(label, one.where())));
                model(one, spec);
                request.candidates.put(
                        label,
                        new Request.Candidate(
                                spec,
                                one.count("simulations", 1, Request.MAX_SIMULATIONS)
                                        .orElse(null)));
                one.finish();
            }
        } else {
            top.list("models")
                    .forEach(name ->
                            request.candidates.put(name.text(), new Request.Candidate(new ModelSpec(name), null)));
        }
        top.pairs("model_weights")
                .forEach((name, weight) -> request.modelWeights.put(
                        name, weight.use(Setting.positive("the weight of " + name, "", 1)::parse)));
        top.value("model_column").ifPresent(column -> request.modelColumn = column.text());
        top.value("method").ifPresent(method -> request.choiceMethod = method);
    }

    private void tables(Section top) {
        request.tables.addAll(top.paths("table"));
        request.parameterFiles.addAll(top.paths("params_file"));
        request.targets = top.texts("params");
        request.statistics = top.texts("stats");
        top.value("weights").ifPresent(column -> request.weights = column.text());
        top.value("decimal").ifPresent(mark -> request.decimal = mark.use(DecimalMark::parse));
    }

    private void observation(Section top) {
        if (top.isTable("observed")) {
            request.observedSource = top.section("observed").orElseThrow().where();
            top.pairs("observed")
                    .forEach((name, value) ->
                            request.observedValues.put(name, value.use(text -> Numbers.parse(name, text))));
        } else {
            request.observedFile = top.path("observed").orElse(null);
        }
        top.count("observed_row", 1, Integer.MAX_VALUE).ifPresent(row -> request.observedRow = row);
    }

    private void execution(Section top) {
        top.count("simulations", 1, Request.MAX_SIMULATIONS).ifPresent(count -> request.simulations = count);
        top.value("seed").ifPresent(seed -> request.seed = seed.use(RunFile::seed));
        top.count("threads", 1, Request.MAX_THREADS).ifPresent(count -> request.threads = count);
        top.count("draws", 1, Request.MAX_DRAWS).ifPresent(count -> request.draws = count);
        top.count("predictive", 1, Request.MAX_DRAWS).ifPresent(count -> request.predictive = count);
        top.count("cases", 1, Request.MAX_DRAWS).ifPresent(count -> request.cases = count);
        top.value("sampler").ifPresent(name -> request.sampler = name);
        top.value("backend").ifPresent(name -> request.backend = name);
        top.value("master").ifPresent(url -> request.master = url.text());
        top.value("timeout").ifPresent(this::timeLimit);
        request.out = top.path("out").orElse(null);
        request.plugins.addAll(top.paths("plugins"));
        request.moduleNames.addAll(top.list("modules"));
    }

    private void timeLimit(UserValue seconds) {
        request.timeLimit = seconds.use(RunFile::timeLimit);
    }

    public static Duration timeLimit(String text) {
        double seconds = Numbers.parse("timeout", text);
        if (seconds < 0 || seconds > 1e9) {
            throw new InputException("timeout must be a number of seconds, or 0 for no limit, not " + text + ".");
        }
        return Duration.ofMillis((long) Math.ceil(1000 * seconds));
    }

    public static long seed(String text) {
        try {
            return Long.parseLong(text.strip());
        } catch (NumberFormatException e) {
            throw new InputException("seed must be a whole number, not \"" + Names.brief(text) + "\".", e);
        }
    }

    private static Estimator estimator(Section section) {
        Estimator estimator = Estimator.auto();
        for (String option : Estimator.OPTIONS) {
            Optional<UserValue> given = section.option(option.replace('-', '_'));
            if (given.isPresent()) {
                Estimator extended =
                        estimator.with(option, given.get().text(), given.get().where());
                estimator.options().keySet().stream()
                        .filter(other -> !extended.options().containsKey(other))
                        .findFirst()
                        .ifPresent(other -> {
                            throw new InputException(given.get().where() + ": " + option + " and " + other
                                    + " are alternatives. Keep one.");
                        });
                estimator = extended;
            }
        }
        return estimator;
    }
}
