package org.approxbayes.core.internal.model.external;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files that a program may need on another machine: those that its command names, and the small ones beside them, which it may
 * import or open.
 *
 * @param files relative to the run file's folder
 * @param listed when they were listed, in milliseconds
 */
public record ProgramFolder(List<String> files, long listed) implements Serializable {
    public static final ProgramFolder NONE = new ProgramFolder(List.of(), 0);

    /** Code and settings are far smaller. Data that are not must be named in the command, or lie on a shared disk. */
    private static final long MOST_BYTES = 32 << 20;

    private static final int MOST_FILES = 1000;

    /** So that a run file in a home folder does not have all of that searched. */
    private static final int MOST_ENTRIES = 20_000;

    private static final Pattern NOT_NEEDED =
            Pattern.compile("\\..*|abc-out|__pycache__|.*\\.(arrow|partial|failures\\.txt)");

    /** The nearest come first, and of those the smallest. */
    public static ProgramFolder of(Program program) {
        Path folder = Path.of(program.folder());
        Set<String> files = new LinkedHashSet<>(program.files());
        // A whole path inside an argument stays as it is, and so must be on a shared disk.
        program.filesInArguments().stream()
                .filter(file -> !Path.of(file).isAbsolute())
                .forEach(files::add);
        long bytes = 0;
        int entries = 0;
        for (Deque<File> folders = new ArrayDeque<>(List.of(folder.toFile()));
                !folders.isEmpty() && entries < MOST_ENTRIES; ) {
            for (File file : entries(folders.remove())) {
                entries++;
                if (file.isDirectory()) {
                    folders.add(file);
                } else if (file.isFile() && files.size() < MOST_FILES && bytes + file.length() <= MOST_BYTES) {
                    bytes += file.length();
                    files.add(folder.relativize(file.toPath()).toString());
                }
            }
        }
        return new ProgramFolder(List.copyOf(files), System.currentTimeMillis());
    }

    private static List<File> entries(File folder) {
        return Stream.ofNullable(folder.listFiles())
                .flatMap(Arrays::stream)
                .filter(file ->
                        file.canRead() && !NOT_NEEDED.matcher(file.getName()).matches())
                .map(file -> Map.entry(file.length(), file))
                .sorted(Map.Entry.<Long, File>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /**
     * The program as this machine can run it, given a copy of each file. That is in its own folder if the disk is shared, and otherwise
     * under {@code scratch}, where the copies are laid out as the originals lay.
     */
    public Program placed(Program program, List<Path> copies, Path scratch) throws IOException {
        Path own = Path.of(program.folder());
        boolean shared = Files.isDirectory(own);
        for (int i = 0; i < files.size() && shared; i++) {
            Path original = own.resolve(files.get(i));
            // A log may have grown since. A file that differs and is older is another machine's stale copy.
            shared = Files.isRegularFile(original)
                    && (original.toFile().lastModified() >= listed || Files.mismatch(original, copies.get(i)) < 0);
        }
        if (shared) {
            return program;
        }
        // The whole path is repeated, so that ../lib/x.py finds its place too.
        Path folder = scratch.resolve(own.getNameCount() == 0 ? Path.of("") : own.subpath(0, own.getNameCount()));
        Files.createDirectories(folder);
        for (int i = 0; i < files.size(); i++) {
            Path place = folder.resolve(files.get(i)).normalize();
            if (place.startsWith(scratch) && !Files.exists(place)) {
                Files.createDirectories(place.getParent());
                Files.copy(copies.get(i), place).toFile().setExecutable(true);
            }
        }
        return program.in(folder);
    }
}
