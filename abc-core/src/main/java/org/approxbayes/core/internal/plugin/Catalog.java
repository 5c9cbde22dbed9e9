package org.approxbayes.core.internal.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Model;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Sampler;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Transformation;
import org.approxbayes.api.Weighting;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.results.internal.Calibration;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.CodeLocation;
import org.approxbayes.support.internal.io.Hashes;
import org.jspecify.annotations.Nullable;

/** Every extension that is installed. Built-in ones are found exactly as a stranger's are. */
public final class Catalog implements Extensions {
    /** The extension points, with the word for each. */
    public static final List<Map.Entry<Class<? extends Extension>, String>> POINTS = List.of(
            Map.entry(Model.class, "model"),
            Map.entry(Statistic.class, "statistic"),
            Map.entry(DataFormat.class, "data format"),
            Map.entry(PosteriorEstimator.class, "recipe"),
            Map.entry(Transformation.class, "transformation"),
            Map.entry(Kernel.class, "kernel"),
            Map.entry(Adjustment.class, "adjustment"),
            Map.entry(Weighting.class, "weighting"),
            Map.entry(Summariser.class, "summariser"),
            Map.entry(Classifier.class, "classifier"),
            Map.entry(Sampler.class, "sampler"),
            Map.entry(Backend.class, "backend"));

    private static final List<String> RESERVED = reserved();

    /** ServiceLoader can fail on the same entry for ever, so the tries are bounded. */
    private static final int MAX_PROVIDERS = 10_000;

    /** Class loaders are costly and cannot be closed while results hold their classes, so the same jars are loaded once. */
    private static final Map<List<String>, Catalog> LOADED = new ConcurrentHashMap<>();

    /** An extension and the plug-in it came from, which is null for the class path. */
    public record Entry(
            Class<? extends Extension> point,
            String name,
            Extension extension,
            @Nullable Plugin plugin) {
        public String origin() {
            return plugin == null ? "built in" : plugin.location().toString();
        }

        /** Statistics and formats of different data types may share a name. */
        Class<?> scope() {
            return extension instanceof Statistic<?> s
                    ? s.dataType()
                    : extension instanceof DataFormat<?> f ? f.dataType() : point;
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final Map<Plugin, ClassLoader> loaders = new LinkedHashMap<>();
    private final Set<String> faults = new LinkedHashSet<>();
    private final ClassLoader host = Catalog.class.getClassLoader();

    public Catalog(List<Plugin> plugins) {
        discover(host, null);
        for (Plugin plugin : plugins) {
            try {
                if (loaders.keySet().stream().noneMatch(other -> sameJars(other, plugin))) {
                    load(plugin);
                }
            } catch (InputException e) {
                faults.add(String.valueOf(e.getMessage()));
            }
        }
    }

    /** With the plug-ins at these places. */
    public static Catalog at(List<Path> places) {
        List<Plugin> plugins =
                places.stream().flatMap(place -> Plugin.at(place).stream()).toList();
        List<String> key = plugins.stream()
                .flatMap(plugin -> plugin.jars().stream())
                .map(jar -> jar.toAbsolutePath() + " " + jar.toFile().length() + " "
                        + jar.toFile().lastModified())
                .toList();
        return LOADED.computeIfAbsent(key, unused -> new Catalog(plugins));
    }

    private static boolean sameJars(Plugin a, Plugin b) {
        return a.location().getFileName().equals(b.location().getFileName())
                && a.hashes().equals(b.hashes());
    }

    private void load(Plugin plugin) {
        ClassLoader loader = plugin.open(host);
        loaders.put(plugin, loader);
        int before = faults.size();
        if (discover(loader, plugin) == 0 && faults.size() == before && !plugin.holdsModule()) {
            faults.add(
                    plugin.location()
                            + ": it has no service file. List its model class in META-INF/services/org.approxbayes.api.Model; if it is a library, put it in one folder with the jar that needs it.");
        }
    }

    /** Returns the number of providers that the service files list. */
    private int discover(ClassLoader loader, @Nullable Plugin plugin) {
        int listed = 0;
        for (Map.Entry<Class<? extends Extension>, String> point : POINTS) {
            Iterator<? extends Extension> found =
                    ServiceLoader.load(point.getKey(), loader).iterator();
            for (int tries = 0; tries < MAX_PROVIDERS; tries++) {
                try {
                    if (!found.hasNext()) {
                        break;
                    }
                    Extension extension = found.next();
                    // A jar may list classes that the class path has already given, if it bundles ours or stands in
                    // both places.
                    listed++;
                    if (plugin == null
                            || entries.stream()
                                    .noneMatch(known -> known.plugin() == null
                                            && known.extension()
                                                    .getClass()
                                                    .getName()
                                                    .equals(extension.getClass().getName()))) {
                        add(new Entry(point.getKey(), extension.name(), extension, plugin), point.getValue());
                    }
                } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
                    faults.add((plugin == null ? "the class path" : plugin.location()) + ": " + Plugin.explain(e));
                }
            }
        }
        return listed;
    }

    /**
     * A plug-in may have taken a name before abc did, and must keep working. So an extension of ours gives way, unless it is
     * as old as its extension point.
     */
    private static boolean yields(Entry entry) {
        return entry.plugin() == null
                && entry.extension().getClass().getName().matches("org\\.approxbayes\\..*\\.internal\\..*")
                && !RESERVED.contains(entry.point().getSimpleName() + " " + entry.name());
    }

    private static List<String> reserved() {
        try (InputStream in = requireNonNull(Catalog.class.getResourceAsStream("reserved-names.txt"))) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void add(Entry entry, String kind) {
        if (entry.name().isBlank()) {
            throw new IllegalStateException(entry.extension().getClass().getName() + " has a blank name");
        }
        if (yields(entry) && entries.stream().anyMatch(other -> clash(other, entry))) {
            return;
        }
        entries.removeIf(other -> clash(other, entry) && yields(other));
        entries.stream()
                .filter(other -> clash(other, entry))
                .findFirst()
                .ifPresent(other -> faults.add(duplicate(entry, other, kind)));
        entries.add(entry);
    }

    private static boolean clash(Entry a, Entry b) {
        return a.point() == b.point() && a.name().equals(b.name()) && a.scope() == b.scope();
    }

    private static String duplicate(Entry later, Entry earlier, String kind) {
        return later.origin() + ": the " + kind + " name \"" + later.name() + "\" is a duplicate of one "
                + (earlier.plugin() == null ? "built in" : "in " + earlier.origin())
                + ". Rename it, or remove one jar.";
    }

    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    public List<Plugin> plugins() {
        return List.copyOf(loaders.keySet());
    }

    /** One line for each jar that could not be used in full. */
    @Override
    public List<String> faults() {
        return List.copyOf(faults);
    }

    public List<Warning> warnings() {
        return faults.stream().map(fault -> new Warning("faulty-plugin", fault)).toList();
    }

    /** The SHA-256 of each jar that could change a result, by file name. */
    public Map<String, String> hashes() {
        Map<String, String> hashes = new TreeMap<>();
        // These two classes stand for the jars of ours that compute results but list no extension.
        Stream.concat(
                        Stream.of(Vectors.class, Calibration.class),
                        entries.stream()
                                .filter(entry -> entry.plugin() == null)
                                .map(entry -> entry.extension().getClass()))
                .flatMap(type -> CodeLocation.of(type).stream())
                .distinct()
                .filter(Files::isRegularFile)
                .forEach(jar -> hashes.put(jar.getFileName().toString(), Hashes.of(jar)));
        // A backend changes no result, and a cluster's jars would take longer to hash than most runs take.
        plugins().stream()
                .filter(plugin -> entries.stream()
                        .noneMatch(entry -> plugin.equals(entry.plugin()) && entry.point() == Backend.class))
                .forEach(plugin -> hashes.putAll(plugin.hashes()));
        return hashes;
    }

    /** The extensions of a point; of two with one name, the first. */
    @Override
    public <T extends Extension> List<T> all(Class<T> point) {
        return entries.stream()
                .filter(entry -> entry.point() == point)
                .filter(entry -> entries.stream()
                        .filter(other -> clash(other, entry))
                        .findFirst()
                        .orElseThrow()
                        .equals(entry))
                .map(entry -> point.cast(entry.extension()))
                .toList();
    }

    @Override
    public <T extends Extension> T get(Class<T> point, String name) {
        return get(point, name, extension -> true);
    }

    /** The one extension of that name among those that pass the filter. */
    public <T extends Extension> T get(Class<T> point, String name, Predicate<T> filter) {
        String kind = POINTS.stream()
                .filter(entry -> entry.getKey() == point)
                .findFirst()
                .orElseThrow()
                .getValue();
        List<Entry> candidates = entries.stream()
                .filter(entry -> entry.point() == point && filter.test(point.cast(entry.extension())))
                .toList();
        List<String> names = candidates.stream().map(Entry::name).distinct().toList();
        int index = Names.find(names, name);
        if (index < 0) {
            throw new InputException(
                    installation(point, name).orElse(Names.unknown(kind, name, names) + " See `abc plugins`.")
                            + faultHint());
        }
        List<Entry> named = candidates.stream()
                .filter(entry -> entry.name().equals(names.get(index)))
                .toList();
        if (named.size() > 1) {
            throw new InputException(duplicate(named.get(1), named.get(0), kind));
        }
        return point.cast(named.get(0).extension());
    }

    /** A distribution may say, in META-INF/abc/optional.properties, how to install an extension that it leaves out. */
    private Optional<String> installation(Class<?> point, String name) {
        Properties hints = new Properties();
        try (InputStream in = host.getResourceAsStream("META-INF/abc/optional.properties")) {
            if (in != null) {
                hints.load(in);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Optional.ofNullable(hints.getProperty(point.getSimpleName() + "." + name));
    }

    private String faultHint() {
        return faults.isEmpty() ? "" : " It may be in a faulty jar. " + String.join(" ", faults);
    }

    /** The plug-in that a class came from. */
    public Optional<Plugin> pluginOf(Class<?> type) {
        return loaders.entrySet().stream()
                .filter(entry -> entry.getValue() == type.getClassLoader())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** A new instance of a class in any plug-in or on the class path. */
    public <T> T create(String className, Class<T> type) {
        List<ClassLoader> holders = Stream.concat(Stream.of(host), loaders.values().stream())
                .filter(loader -> loader.getResource(className.replace('.', '/') + ".class") != null)
                .toList();
        if (holders.isEmpty()) {
            throw new InputException("no plug-in holds the class " + className
                    + ". Give its full name, and its jar with --plugins." + faultHint());
        }
        ClassLoader loader = holders.get(0);
        String origin = loaders.entrySet().stream()
                .filter(entry -> entry.getValue() == loader)
                .map(entry -> entry.getKey().location() + ": ")
                .findFirst()
                .orElse("");
        try {
            Class<?> loaded = Class.forName(className, true, loader);
            if (!type.isAssignableFrom(loaded)) {
                throw new InputException(
                        origin + className + " is not a " + type.getName() + ". Name a class that is.");
            }
            return type.cast(loaded.getConstructor().newInstance());
        } catch (NoSuchMethodException | IllegalAccessException | InstantiationException e) {
            throw new InputException(
                    origin + className + " must be a public class with a public constructor without arguments.", e);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new InputException(origin + Plugin.explain(e), e);
        }
    }
}
