package org.approxbayes.core.internal.plugin;

import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;

/** A loose jar, or a folder of jars that belong together. */
public record Plugin(Path location, List<Path> jars) {
    /** The plug-ins at a place that the user named: a jar, or a folder of jars and of folders of jars. */
    public static List<Plugin> at(Path place) {
        if (Files.isRegularFile(place)) {
            return List.of(new Plugin(place, List.of(place)));
        }
        if (!Files.isDirectory(place)) {
            throw new InputException(place
                    + ": there is no such plug-in folder. Check the path, or build the plug-in with mvn package.");
        }
        return Disk.list(place).stream()
                .map(entry -> new Plugin(
                        entry,
                        (Files.isDirectory(entry) ? Disk.list(entry) : List.of(entry))
                                .stream().filter(Plugin::isJar).toList()))
                .filter(plugin -> !plugin.jars().isEmpty())
                .toList();
    }

    /** Leaves out what a Maven build puts beside the real jar. */
    private static boolean isJar(Path file) {
        String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".jar")
                && !name.matches("(\\.|original-).*|.*-(sources|javadoc|tests)\\.jar")
                && !Files.isDirectory(file);
    }

    /** The SHA-256 of each jar, by file name. */
    public Map<String, String> hashes() {
        Map<String, String> hashes = new TreeMap<>();
        jars.forEach(jar -> hashes.put(jar.getFileName().toString(), Hashes.of(jar)));
        return hashes;
    }

    /** A loader for the jars, after the checks that give better messages than loading would. */
    PluginLoader open(ClassLoader host) {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            try (JarFile archive = new JarFile(jar.toFile(), false)) {
                Manifest manifest = archive.getManifest();
                String level =
                        manifest == null ? null : manifest.getMainAttributes().getValue("Abc-Api-Level");
                if (level != null
                        && !(level.strip().matches("\\d{1,9}")
                                && Integer.parseInt(level.strip()) <= Extension.API_LEVEL)) {
                    throw new InputException(jar + ": it needs API level " + level + ", but this abc has level "
                            + Extension.API_LEVEL + ". Install a newer abc, or rebuild the jar against this one.");
                }
                urls.add(jar.toUri().toURL());
            } catch (IOException e) {
                throw new InputException(
                        jar + ": the archive is corrupt or unreadable (" + e.getMessage()
                                + "). Build or copy it again.",
                        e);
            }
        }
        return new PluginLoader(location.getFileName().toString(), urls.toArray(URL[]::new), host);
    }

    /** Whether some class mentions a Guice module, which needs no service file. */
    boolean holdsModule() {
        for (Path jar : jars) {
            try (JarFile archive = new JarFile(jar.toFile(), false)) {
                for (JarEntry entry : Collections.list(archive.entries())) {
                    if (entry.getName().endsWith(".class") && !entry.getName().startsWith("com/google/")) {
                        String bytes = new String(
                                archive.getInputStream(entry).readNBytes(1 << 20), StandardCharsets.ISO_8859_1);
                        if (bytes.contains("com/google/inject/AbstractModule")
                                || bytes.contains("com/google/inject/Module")) {
                            return true;
                        }
                    }
                }
            } catch (IOException e) {
                return false;
            }
        }
        return false;
    }

    /** What went wrong in loading or constructing a class, and how to mend it. */
    public static String explain(Throwable thrown) {
        Throwable root = thrown;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String detail = Names.line(Objects.toString(root.getMessage(), ""), 300);
        if (root instanceof UnsupportedClassVersionError) {
            return "it was compiled for a newer Java than " + Runtime.version().feature()
                    + ", which is running. Rebuild it with --release 17, or run abc on a newer Java.";
        }
        if ((root instanceof ClassNotFoundException || root instanceof LinkageError)
                && detail.replace('/', '.').matches(".*org\\.approxbayes\\.(api|core|popgen|epi)\\..*")) {
            return "it was built against a newer abc API (" + detail
                    + "). Install a newer abc, or rebuild the jar against this one.";
        }
        if (root instanceof ClassNotFoundException || root instanceof NoClassDefFoundError) {
            return "it needs the class " + detail
                    + ". Bundle that library in the jar, or put both jars in one folder inside the plug-in folder.";
        }
        if (root instanceof ServiceConfigurationError
                || root instanceof NoSuchMethodException
                || root instanceof IllegalAccessException) {
            return Names.line(Objects.toString(thrown.getMessage(), ""), 300)
                    + ". Its service file must name a public class of that type with a public constructor without arguments.";
        }
        if (root instanceof LinkageError || root instanceof IOException) {
            return "a class cannot be loaded (" + Names.line(root.toString(), 300) + "). Build or copy the jar again.";
        }
        String place = root.getStackTrace().length == 0 ? "" : " at " + root.getStackTrace()[0];
        return "it threw " + Names.line(root.toString(), 300) + place + ". Mend that code and rebuild the jar.";
    }
}
