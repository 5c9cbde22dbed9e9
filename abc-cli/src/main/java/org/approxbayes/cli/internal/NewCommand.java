package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.report.internal.document.RunSection;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.CodeLocation;
import org.approxbayes.support.internal.io.Disk;
import picocli.CommandLine.Command;

@Command(description = "Write a Maven project with a working model, its test and a run file.")
final class NewCommand implements Action {
    private static final Map<String, String> FILES = Map.of(
            "pom.xml",
            "pom.xml",
            "run.toml",
            "run.toml",
            "gitignore",
            ".gitignore",
            "Model.java.txt",
            "src/main/java/example/@CLASS@.java",
            "ModelTest.java.txt",
            "src/test/java/example/@CLASS@Test.java",
            "services",
            "src/main/resources/META-INF/services/org.approxbayes.api.Model");

    @picocli.CommandLine.Parameters(
            paramLabel = "DIR",
            description = "A new or empty folder; the model is named after it.")
    private String folder = "";

    @Override
    public void run(Flags flags, Terminal terminal) {
        Path root = Disk.path(folder);
        if (Files.exists(root) && !(Files.isDirectory(root) && Disk.list(root).isEmpty())) {
            throw new InputException(root + ": this exists and is not an empty folder. Choose another name.");
        }
        String name = modelName(root);
        String className = Pattern.compile("-")
                        .splitAsStream(name)
                        .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                        .collect(Collectors.joining())
                + "Simulator";
        UnaryOperator<String> fill = text -> text.replace("@NAME@", name)
                .replace("@CLASS@", className)
                .replace("@VERSION@", RunSection.version())
                .replace("@LEVEL@", Integer.toString(Extension.API_LEVEL));
        Path api = CodeLocation.of(Model.class)
                .filter(Files::isRegularFile)
                .orElseThrow(() -> new Abort(
                        "abc-api is not running from a jar, so it cannot be copied. Build abc with mvn package.",
                        null));
        FILES.forEach((template, target) ->
                Disk.write(root.resolve(fill.apply(target)), Disk.text(fill.apply(template(template)))));
        Disk.write(root.resolve("lib/abc-api.jar"), out -> Files.copy(api, out));
        String quote = folder.matches("[\\w./-]+") ? "" : "\"";
        terminal.out()
                .printf(
                        "Wrote the model \"%1$s\" to %2$s. Next:%n%n  mvn -q -f %3$s%2$s/pom.xml%3$s package%n  abc run %3$s%2$s/run.toml%3$s --plugins %3$s%2$s/target%3$s%n",
                        name, root, quote);
    }

    private static String modelName(Path root) {
        String name = Names.fileName(
                        String.valueOf(root.toAbsolutePath().normalize().getFileName()))
                .toLowerCase(Locale.ROOT)
                .replaceAll("[_-]+", "-")
                .replaceAll("^-|-$", "");
        boolean taken = Catalog.at(List.of()).all(Model.class).stream()
                .anyMatch(model -> model.name().equals(name));
        return name.isEmpty() ? "my-model" : taken || Character.isDigit(name.charAt(0)) ? "my-" + name : name;
    }

    private static String template(String name) {
        try (InputStream in = requireNonNull(NewCommand.class.getResourceAsStream("/scaffold/" + name))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
