package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.approxbayes.support.internal.io.Disk;

/** Builds real plug-in jars from source. */
public final class Jars {
    private static final Pattern CLASS = Pattern.compile("public (?:final )?(?:class|interface) (\\w+)");
    private static final String IMPORTS =
            "import org.approxbayes.api.*; import java.util.*; import java.util.random.*;\n";

    private Jars() {}

    /** A model with one parameter, a; {@code body} is the simulator's, and sets x. */
    public static String model(String className, String name, String body) {
        return IMPORTS + """
                public class %s implements Model<double[]> {
                    public String name() { return "%s"; }
                    public Class<double[]> dataType() { return double[].class; }
                    public Prior prior() { return Prior.of("a", Distribution.uniform(0, 1)); }
                    public List<Statistic<double[]>> statistics() { return Statistic.elements("x"); }
                    public Outcome<double[]> simulate(Parameters p, RandomGenerator random) throws Exception {
                        double x = p.get("a") + 0.1 * random.nextGaussian();
                        %s
                        return Outcome.of(new double[] {x});
                    }
                }""".formatted(className, name, body);
    }

    public static String source(String text) {
        return IMPORTS + text;
    }

    /** The class files, by name. */
    public static Map<String, byte[]> compile(String... sources) throws IOException {
        Path folder = Files.createTempDirectory("sources");
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "--release",
                "17",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString()));
        for (String source : sources) {
            arguments.add(Files.writeString(
                            folder.resolve(CLASS.matcher(source)
                                            .results()
                                            .findFirst()
                                            .orElseThrow()
                                            .group(1) + ".java"),
                            source)
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        Map<String, byte[]> classes = classes(folder);
        Disk.delete(folder);
        return classes;
    }

    /** The class files under a folder, by name. */
    static Map<String, byte[]> classes(Path folder) throws IOException {
        Map<String, byte[]> classes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                classes.put(folder.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
            }
        }
        return classes;
    }

    /** {@code services} are as "Model=MyModel". */
    public static Path write(Path jar, Map<String, byte[]> entries, String... services) throws IOException {
        Map<String, byte[]> all = new TreeMap<>(entries);
        for (String service : services) {
            all.put(
                    "META-INF/services/org.approxbayes.api." + service.substring(0, service.indexOf('=')),
                    service.substring(service.indexOf('=') + 1).getBytes(UTF_8));
        }
        Files.createDirectories(jar.getParent());
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Map.Entry<String, byte[]> entry : all.entrySet()) {
                out.putNextEntry(new JarEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        }
        return jar;
    }

    public static Path ofModel(Path jar, String name, String body) throws IOException {
        return write(jar, compile(model("M", name, body)), "Model=M");
    }
}
