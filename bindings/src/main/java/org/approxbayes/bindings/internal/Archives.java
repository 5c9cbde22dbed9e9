package org.approxbayes.bindings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** Writes the R source package and the Python wheel, each with the engine inside. */
public final class Archives {
    private static final String NAME = "approxbayes";

    /** What of the distribution a package needs. */
    private static final String ENGINE = "bin/.*|lib/[^/]*\\.jar|licenses/.*|LICENSE|THIRD-PARTY\\.md";

    private final Path sources;
    private final Path distribution;
    private final String version;
    private final Instant time;

    private Archives(Path sources, Path distribution, String version, Instant time) {
        this.sources = sources;
        this.distribution = distribution;
        this.version = version;
        this.time = time;
    }

    /** Takes the folder bindings, the unpacked distribution, the version, and the time to give every file. */
    public static void main(String[] arguments) throws IOException {
        Archives archives =
                new Archives(Path.of(arguments[0]), Path.of(arguments[1]), arguments[2], Instant.parse(arguments[3]));
        archives.forR();
        archives.forPython();
    }

    /** The files under a folder whose paths match, by their paths after {@code prefix}. */
    private static Map<String, byte[]> files(Path folder, String pattern, String prefix) throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
                if (name.matches(pattern)) {
                    files.put(prefix + name, Files.readAllBytes(file));
                }
            }
        }
        return files;
    }

    private void requireVersion(boolean found, Path file) {
        if (!found) {
            throw new IllegalStateException(file + " must have the project's version, " + version + ".");
        }
    }

    private void forR() throws IOException {
        Path description = sources.resolve("r/DESCRIPTION");
        String fields = Files.readString(description);
        requireVersion(fields.contains("\nVersion: " + version + "\n"), description);
        Map<String, byte[]> files = files(sources.resolve("r"), "NAMESPACE|(R|man|tests)/.*\\.Rd?", "");
        files.putAll(files(distribution, ENGINE, "inst/engine/"));
        // The field by which R knows a built package.
        files.put(
                "DESCRIPTION",
                (fields + "Packaged: " + time.toString().replace('T', ' ').replace("Z", " UTC") + "; abc\n")
                        .getBytes(UTF_8));
        Disk.write(sources.resolve("target/" + NAME + "_" + version + ".tar.gz"), out -> {
            GZIPOutputStream gzip = new GZIPOutputStream(out);
            TarArchiveOutputStream tar = new TarArchiveOutputStream(gzip);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(NAME + "/" + file.getKey());
                entry.setSize(file.getValue().length);
                entry.setModTime(FileTime.from(time));
                tar.putArchiveEntry(entry);
                tar.write(file.getValue());
                tar.closeArchiveEntry();
            }
            tar.finish();
            gzip.finish();
        });
    }

    private void forPython() throws IOException {
        Path description = sources.resolve("python/pyproject.toml");
        TomlTable project = Toml.parse(description).getTableOrEmpty("project");
        requireVersion(version.equals(project.getString("version")), description);
        String info = NAME + "-" + version + ".dist-info/";
        Map<String, byte[]> files =
                new LinkedHashMap<>(files(sources.resolve("python"), NAME + "/(\\w+\\.py|py\\.typed)", ""));
        files.putAll(files(distribution, ENGINE, NAME + "/engine/"));
        files.put(info + "METADATA", metadata(project).getBytes(UTF_8));
        files.put(
                info + "WHEEL",
                "Wheel-Version: 1.0\nGenerator: abc\nRoot-Is-Purelib: true\nTag: py3-none-any\n".getBytes(UTF_8));
        StringBuilder hashes = new StringBuilder();
        files.forEach((name, bytes) -> hashes.append(name + ",sha256="
                + Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(Hashes.digest().digest(bytes)) + "," + bytes.length + "\n"));
        files.put(info + "RECORD", (hashes + info + "RECORD,,\n").getBytes(UTF_8));
        Disk.write(sources.resolve("target/" + NAME + "-" + version + "-py3-none-any.whl"), out -> {
            ZipOutputStream zip = new ZipOutputStream(out);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(LocalDateTime.ofInstant(time, ZoneOffset.UTC));
                zip.putNextEntry(entry);
                zip.write(file.getValue());
            }
            zip.finish();
        });
    }

    private String metadata(TomlTable project) {
        List<String> lines = new ArrayList<>(List.of(
                "Metadata-Version: 2.1",
                "Name: " + NAME,
                "Version: " + version,
                "Summary: " + project.getString("description"),
                "License: " + project.getString("license.text"),
                "Requires-Python: " + project.getString("requires-python")));
        TomlTable extras = project.getTableOrEmpty("optional-dependencies");
        for (String extra : new TreeSet<>(extras.keySet())) {
            lines.add("Provides-Extra: " + extra);
            extras.getArrayOrEmpty(extra)
                    .toList()
                    .forEach(needed -> lines.add("Requires-Dist: " + needed + "; extra == \"" + extra + "\""));
        }
        return String.join("\n", lines) + "\n";
    }
}
