package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;

/**
 * Replaces the results in a folder. Everything is first written under hidden names, and summary.json goes away first
 * and comes back last, so a folder that has one holds a whole result.
 */
public final class ResultFolder {
    public static final String SUMMARY = "summary.json";
    /** The key under which a summary lists the files that its model wrote. */
    static final String MODEL_FILES = "model_files";

    /** What any of our commands may have left, and would be mistaken for part of the new result. */
    private static final Pattern OURS =
            Pattern.compile("(posterior|density|draws|validation)\\.csv|report\\.html|replay\\.toml");

    private static final Pattern OUR_FIGURES = Pattern.compile("\\d{3,}-[\\w-]*\\.svg");

    private ResultFolder() {}

    public static void write(Path folder, Map<String, Disk.Content> files, JsonObject summary) {
        Map<Path, Path> staged = new LinkedHashMap<>();
        try {
            files.forEach((name, content) -> staged.put(
                    folder.resolve(name), Disk.stage(folder.resolve(name), content, !name.endsWith(".svg"))));
            staged.put(
                    folder.resolve(SUMMARY),
                    Disk.stage(folder.resolve(SUMMARY), Disk.text(Json.pretty(summary)), true));
            if (Files.exists(folder.resolve(SUMMARY))) {
                Pattern listed = modelFiles(folder.resolve(SUMMARY));
                Disk.delete(folder.resolve(SUMMARY));
                removeStale(folder, listed);
                removeStale(folder, OURS);
                removeWindow(folder.resolve(WindowFile.NAME));
                removeStale(folder.resolve("figures"), OUR_FIGURES);
            }
            staged.forEach((file, hidden) -> Disk.publish(hidden, file));
        } finally {
            staged.values().forEach(Disk::delete);
        }
    }

    /** Earlier releases wrote none, so one may be the user's. Ours is known by its header. */
    private static void removeWindow(Path file) {
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                if (new String(in.readNBytes(16), StandardCharsets.UTF_8).matches("(?s)row,\"?distance.*")) {
                    Disk.delete(file);
                }
            } catch (IOException e) {
                throw Disk.unreadable(file, e);
            }
        }
    }

    private static void removeStale(Path folder, Pattern names) {
        if (Files.isDirectory(folder)) {
            Disk.list(folder).stream()
                    .filter(file -> names.matcher(file.getFileName().toString()).matches() && Files.isRegularFile(file))
                    .forEach(Disk::delete);
        }
    }

    /** Only a file that the last result names as its own is stale. One of the same name might otherwise be the user's. */
    private static Pattern modelFiles(Path summary) {
        try {
            Matcher list = Pattern.compile("\n  \"" + MODEL_FILES + "\": \\[([^\\]]*)]")
                    .matcher(new String(Files.readAllBytes(summary), StandardCharsets.UTF_8));
            return Pattern.compile(Pattern.compile("[a-z-]+\\.[a-z]+")
                    .matcher(list.find() ? list.group(1) : "")
                    .results()
                    .map(name -> Pattern.quote(name.group()))
                    .collect(Collectors.joining("|")));
        } catch (IOException e) {
            throw Disk.unreadable(summary, e);
        }
    }
}
