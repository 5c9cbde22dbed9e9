package org.approxbayes.core.internal.simulation;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.approxbayes.core.internal.external.Program;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Hashes;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.RandomStream;

/** Everything that determines a table's rows. Two tables with the same provenance agree row for row. */
public final class Provenance {
    private Provenance() {}

    public static JsonObject of(Simulator<?> simulator, SimulationPlan plan, Catalog catalog) {
        ModelSpec spec = simulator.spec();
        Program program = spec.program;
        return Json.object(
                "model",
                simulator.model.name(),
                "version",
                simulator.model.version(),
                "settings",
                simulator.settings,
                "priors",
                texts(spec.priors),
                "fixed",
                numbers(spec.fixed),
                "derived",
                texts(spec.derived),
                "constraints",
                spec.constraints.stream().map(Provenance::compact).toList(),
                "statistics",
                simulator.statisticNames(),
                "program",
                program == null
                        ? null
                        : Json.object(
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
                                spec.priors.keySet()),
                "code",
                code(simulator, catalog),
                "seed",
                plan.seed(),
                "shard",
                plan.shard() + "/" + plan.shards(),
                "sampler",
                plan.sampler().sequential()
                        ? Json.object(
                                "name",
                                plan.sampler().name(),
                                "observed",
                                requireNonNull(plan.observed()).values())
                        : null);
    }

    private static Map<String, String> texts(Map<String, UserValue> given) {
        Map<String, String> texts = new TreeMap<>();
        given.forEach((name, value) -> texts.put(name, compact(value)));
        return texts;
    }

    private static Map<String, Double> numbers(Map<String, UserValue> given) {
        Map<String, Double> numbers = new TreeMap<>();
        given.forEach((name, value) -> numbers.put(name, Numbers.parse(name, value.text())));
        return numbers;
    }

    private static String compact(UserValue given) {
        return given.text().replaceAll("\\s", "");
    }

    /** Hashes of the user's code. Built-in models are told by their version, so that a table outlives an upgrade. */
    private static Map<String, String> code(Simulator<?> simulator, Catalog catalog) {
        Map<String, String> hashes = new TreeMap<>();
        Stream.concat(Stream.of(simulator.model), simulator.statistics().stream())
                .<Class<?>>map(Object::getClass)
                .distinct()
                .forEach(type -> {
                    Optional<Plugin> plugin = catalog.pluginOf(type);
                    if (plugin.isPresent()) {
                        hashes.putAll(plugin.get().hashes());
                    } else if (!builtIn(type)) {
                        hashes.put(type.getName(), classHash(type));
                        // The same class can be constructed with another prior.
                        hashes.put(
                                "prior",
                                Hashes.of(Arrays.toString(
                                        simulator.prior().sample(RandomStream.of(0, RandomStream.Use.PRIOR)))));
                    }
                });
        Program program = simulator.spec().program;
        if (program != null) {
            program.files()
                    .forEach(file ->
                            hashes.put(file, Hashes.of(Path.of(program.folder()).resolve(file))));
        }
        return hashes;
    }

    private static boolean builtIn(Class<?> type) {
        return type.getName().startsWith("org.approxbayes.")
                && !location(type).map(Path::toString).orElse("").contains("test-classes");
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

    /** The jar or folder that a class was loaded from. */
    public static Optional<Path> location(Class<?> type) {
        try {
            CodeSource source = type.getProtectionDomain().getCodeSource();
            return source == null || source.getLocation() == null
                    ? Optional.empty()
                    : Optional.of(Path.of(source.getLocation().toURI()));
        } catch (URISyntaxException | IllegalArgumentException | FileSystemNotFoundException e) {
            return Optional.empty();
        }
    }

    static String origin(Class<?> type) {
        return location(type).map(Path::toString).orElse(type.getName());
    }
}
