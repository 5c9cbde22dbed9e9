package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.approxbayes.support.internal.io.Disk;

/** The last release, built from the repository's history against today's libraries. */
final class Release {
    static final String COMMIT = "89e8ae5";

    private final Path folder;
    private ClassLoader loader;

    /** Skips the test without git or without that commit, as in a shallow clone. */
    Release(Path folder) throws IOException, InterruptedException {
        Ran.needs("git");
        this.folder = Files.createDirectories(folder);
        Path archive = folder.resolve("release.tar");
        Ran.needs(
                Ran.process(Ran.ROOT, "git archive -o", archive, COMMIT).status() == 0,
                "the commit " + COMMIT + " is in this checkout");
        Ran.process(folder, "tar xf", archive).ok();
    }

    /** The jars of today's distribution: our own, or the libraries. */
    static List<Path> jars(boolean own) {
        return Disk.list(Ran.DISTRIBUTION.resolve("lib")).stream()
                .filter(jar -> jar.toString().endsWith(".jar"))
                .filter(jar -> jar.getFileName().toString().startsWith("abc-") == own)
                .toList();
    }

    static String path(List<Path> entries) {
        return entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    /** In the order of the release's class path, which decides the order of its extensions. */
    private List<Path> roots(String kind) {
        return Stream.of("cli", "bench", "core", "api", "models-popgen", "models-epi")
                .map(module -> folder.resolve("abc-" + module + "/src/main/" + kind))
                .toList();
    }

    /** The folder of the compiled classes: those of the public packages, or all. */
    Path compile(boolean internal) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-implicit:none", "-nowarn", "--release", "17"));
        arguments.addAll(List.of("-encoding", "UTF-8", "-d", classes.toString()));
        arguments.addAll(List.of("-cp", path(jars(false)), "-sourcepath", path(roots("java"))));
        for (Path root : roots("java")) {
            try (Stream<Path> files = Files.walk(root)) {
                files.filter(file ->
                                internal || !root.relativize(file).toString().contains("internal"))
                        .map(Path::toString)
                        .filter(file -> file.endsWith(".java"))
                        .forEach(arguments::add);
            }
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return classes;
    }

    /** As {@link Ran#abc}, but by the release. */
    Ran abc(Object... parts) throws IOException, ReflectiveOperationException {
        if (loader == null) {
            List<URL> urls = new ArrayList<>();
            for (Path entry : Stream.of(List.of(compile(true)), roots("resources"), jars(false))
                    .flatMap(List::stream)
                    .toList()) {
                urls.add(entry.toUri().toURL());
            }
            loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        }
        Class<?> terminal = loader.loadClass("org.approxbayes.cli.internal.Terminal");
        Constructor<?> open = terminal.getDeclaredConstructor(PrintWriter.class, PrintWriter.class, boolean.class);
        Method run = loader.loadClass("org.approxbayes.cli.internal.Main")
                .getDeclaredMethod("run", terminal, String[].class);
        open.setAccessible(true);
        run.setAccessible(true);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Object status = run.invoke(
                null,
                open.newInstance(new PrintWriter(out), new PrintWriter(err), false),
                Ran.words(parts).toArray(String[]::new));
        return new Ran((Integer) status, out.toString(), err.toString());
    }
}
