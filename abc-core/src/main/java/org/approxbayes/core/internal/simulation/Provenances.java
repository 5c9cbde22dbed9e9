package org.approxbayes.core.internal.simulation;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.plugin.WatchedStage;
import org.approxbayes.estimators.internal.Guide;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.io.CodeLocation;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.table.Provenance;
import org.jspecify.annotations.Nullable;

/** Works out everything that determines a table's rows. The keys and their order are part of the table format. */
final class Provenances {
    private Provenances() {}

    /** The sampler's proposals come from {@code guide} if there is one, and otherwise from {@code standard}. */
    static Provenance of(SimulationPlan plan, Optional<RunEstimator> guide, Guide standard, Catalog catalog) {
        Simulator<?> simulator = plan.simulator();
        ModelSpec spec = simulator.spec();
        Program program = spec.program();
        Map<String, Double> fixed = new TreeMap<>();
        spec.get(RunOptions.FIX).forEach((name, value) -> fixed.put(name, value.number(name)));
        Map<String, Object> section = simulator.definition().section().identity();
        return new Provenance(Json.object(
                "model",
                simulator.model().name(),
                "version",
                simulator.model().version(),
                "settings",
                simulator.definition().settings(),
                "section",
                section.isEmpty() ? null : section,
                "priors",
                texts(spec.get(RunOptions.PRIOR)),
                "fixed",
                fixed,
                "derived",
                texts(spec.get(RunOptions.DERIVED)),
                "constraints",
                spec.get(RunOptions.CONSTRAINTS).stream()
                        .map(Provenances::compact)
                        .toList(),
                "statistics",
                simulator.statisticNames(),
                "program",
                program == null ? null : program(program, spec),
                "code",
                code(simulator, catalog),
                Provenance.FILES,
                program == null || program.filesInArguments().isEmpty()
                        ? null
                        : hashes(program, program.filesInArguments()),
                Provenance.FIELDS,
                objectHash(simulator, true),
                Provenance.STATE,
                program != null && program.function() != null
                        ? program.function().state()
                        : objectHash(simulator, false),
                "seed",
                plan.seed(),
                "shard",
                plan.rows().shard() + "/" + plan.rows().shards(),
                "sampler",
                plan.sampler().sequential()
                        ? Json.object(
                                "name",
                                plan.sampler().name(),
                                "observed",
                                requireNonNull(plan.observed()).values(),
                                "estimator",
                                guide.map(own -> estimator(own, catalog)).orElse(null),
                                "guide",
                                standard.version())
                        : null));
    }

    private static JsonObject program(Program program, ModelSpec spec) {
        return Json.object(
                "command",
                program.command(),
                "worker",
                program.worker(),
                "format",
                program.format(),
                "outputs",
                program.outputs(),
                "latent",
                program.latent(),
                "output_file",
                program.outputFile(),
                "parameters",
                spec.get(RunOptions.PRIOR).keySet());
    }

    private static JsonObject estimator(RunEstimator guide, Catalog catalog) {
        return Json.object(
                "name",
                guide.estimator().name(),
                "settings",
                guide.settings(),
                "code",
                hashes(WatchedStage.classOf(guide.estimator()), catalog));
    }

    private static Map<String, String> texts(Map<String, UserValue> given) {
        Map<String, String> texts = new TreeMap<>();
        given.forEach((name, value) -> texts.put(name, compact(value)));
        return texts;
    }

    private static String compact(UserValue given) {
        return given.text().replaceAll("\\s", "");
    }

    private static Map<String, String> code(Simulator<?> simulator, Catalog catalog) {
        Map<String, String> hashes = new TreeMap<>();
        Stream.concat(Stream.of(simulator.model()), simulator.statistics().stream())
                .<Class<?>>map(Object::getClass)
                .distinct()
                .forEach(type -> {
                    hashes.putAll(hashes(type, catalog));
                    if (catalog.pluginOf(type).isEmpty() && !builtIn(type)) {
                        // The same class can be constructed with another prior.
                        hashes.put(
                                "prior",
                                Hashes.of(Arrays.toString(
                                        simulator.prior().sample(RandomStream.of(0, RandomStream.Use.PRIOR)))));
                    }
                });
        Program program = simulator.spec().program();
        if (program != null) {
            hashes.putAll(hashes(program, program.files()));
            Optional.ofNullable(program.function()).ifPresent(function -> hashes.put("function", function.code()));
        }
        return hashes;
    }

    private static Map<String, String> hashes(Program program, List<String> files) {
        Map<String, String> hashes = new TreeMap<>();
        files.forEach(
                file -> hashes.put(file, Hashes.of(Path.of(program.folder()).resolve(file))));
        return hashes;
    }

    private static @Nullable String objectHash(Simulator<?> simulator, boolean fixedOnly) {
        return simulator.definition().handedOver()
                ? ObjectHash.of(simulator.model(), fixedOnly).orElse(null)
                : null;
    }

    /** Of the user's code. Built-in models are told by their version, so that a table outlives an upgrade. */
    private static Map<String, String> hashes(Class<?> type, Catalog catalog) {
        return catalog.pluginOf(type)
                .map(Plugin::hashes)
                .orElseGet(() -> builtIn(type) ? Map.of() : Map.of(type.getName(), classHash(type)));
    }

    private static boolean builtIn(Class<?> type) {
        return type.getName().startsWith("org.approxbayes.")
                && !CodeLocation.of(type).map(Path::toString).orElse("").contains("test-classes");
    }

    private static String classHash(Class<?> type) {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return in == null
                    ? "unknown"
                    : HexFormat.of().formatHex(Hashes.digest().digest(in.readAllBytes()));
        } catch (IOException e) {
            throw Disk.unreadable(Path.of(type.getName()), e);
        }
    }
}
