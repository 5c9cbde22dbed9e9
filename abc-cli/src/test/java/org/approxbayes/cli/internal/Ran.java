package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a command did: in this JVM, or as a process. */
public record Ran(int status, String out, String err) {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    public static final Path DISTRIBUTION = ROOT.resolve("abc-cli/target/abc");
    public static final Path LAUNCHER = DISTRIBUTION.resolve("bin/abc");

    /** Strings are split at spaces; paths are kept whole. */
    public static List<String> words(Object... parts) {
        return Stream.of(parts)
                .flatMap(part -> part instanceof String text
                        ? Pattern.compile(" ").splitAsStream(text)
                        : Stream.of(part.toString()))
                .toList();
    }

    public static Ran abc(Object... parts) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new Terminal(new PrintWriter(out), new PrintWriter(err), false),
                words(parts).toArray(String[]::new));
        return new Ran(status, out.toString(), err.toString());
    }

    public static Ran process(Path directory, Object... parts) throws IOException, InterruptedException {
        Path out = Files.createTempFile("out", "");
        Path err = Files.createTempFile("err", "");
        Process process = new ProcessBuilder(words(parts))
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("finished").isTrue();
            return new Ran(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    /** Skips the test if a program is not installed, unless ABC_ALL_TOOLS says that it must be. */
    public static void needs(String program) {
        needs(
                Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getenv("PATH"))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
                program + " is installed");
    }

    /** The same for any other condition. */
    public static void needs(boolean met, String condition) {
        assertThat(met || System.getenv("ABC_ALL_TOOLS") == null).as(condition).isTrue();
        assumeTrue(met, "this runs only if " + condition);
    }

    public static Path example(String name) {
        return ROOT.resolve("examples").resolve(name);
    }

    public Ran ok() {
        assertThat(status).as("status, with output: %s%s", err, out).isZero();
        return this;
    }

    /** Status 2, and one line that has all the given parts. */
    public void refused(String... parts) {
        assertThat(status).as("status, with output: %s", err).isEqualTo(2);
        assertThat(err.lines().filter(line -> !line.startsWith("Using") && !line.startsWith("Reusing")))
                .singleElement()
                .asString()
                .contains(parts);
        assertThat(out).isEmpty();
    }

    /** The element of the printed JSON at a path such as "parameters/N/mean". */
    public JsonElement json(String path) {
        JsonElement element = JsonParser.parseString(ok().out);
        for (String key : path.split("/", -1)) {
            element = element.isJsonArray()
                    ? element.getAsJsonArray().get(Integer.parseInt(key))
                    : element.getAsJsonObject().get(key);
        }
        return element;
    }

    public double number(String path) {
        return json(path).getAsDouble();
    }

    public List<String> warnings() {
        return json("warnings").getAsJsonArray().asList().stream()
                .map(warning -> warning.getAsJsonObject().get("code").getAsString())
                .toList();
    }
}
