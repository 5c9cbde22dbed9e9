package org.approxbayes.support.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;

/** Writing that leaves either the old file or the new one, and plain words for what the file system refuses. */
public final class Disk {
    /** Fills a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private Disk() {}

    public static Content text(String text) {
        return out -> out.write(text.getBytes(UTF_8));
    }

    /** A hidden file beside {@code file}, out of reach of a shell's wildcards. */
    public static Path hidden(Path file, String suffix) {
        String name = file.getFileName().toString();
        return file.resolveSibling((name.startsWith(".") ? "" : ".") + name + suffix);
    }

    public static void write(Path file, Content content) {
        publish(stage(file, content, true), file);
    }

    /** Writes the content in a hidden file beside its destination; if {@code durable}, through to the device. */
    public static Path stage(Path file, Content content, boolean durable) {
        directory(parent(file));
        Path staged = hidden(file, ".tmp");
        boolean whole = false;
        try (FileChannel channel = FileChannel.open(
                staged, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
            content.writeTo(out);
            out.flush();
            if (durable) {
                channel.force(false);
            }
            whole = true;
            return staged;
        } catch (IOException e) {
            throw unwritable(file, e);
        } finally {
            if (!whole) {
                delete(staged);
            }
        }
    }

    public static void publish(Path staged, Path file) {
        try {
            Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    public static Path parent(Path file) {
        Path parent = file.toAbsolutePath().getParent();
        if (parent == null) {
            throw new InputException(file + ": this is a folder. Name a file.");
        }
        return parent;
    }

    public static void directory(Path directory) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
        } catch (IOException e) {
            throw new InputException(
                    directory + ": this folder cannot be made (" + reason(e) + "). Choose another place.", e);
        }
    }

    /** Java ignores TMPDIR, by which a scheduler gives a job its scratch disk. It counts here unless the user has set Java's own property. */
    public static Path temporaryFolders() {
        String own = System.getProperty("java.io.tmpdir");
        String given = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
        return Path.of(own.equals("/tmp") && new File(given).isDirectory() && new File(given).canWrite() ? given : own)
                .toAbsolutePath();
    }

    /** A new one, which the caller removes. */
    public static Path temporaryFolder(String prefix) {
        try {
            return Files.createTempDirectory(temporaryFolders(), prefix);
        } catch (IOException e) {
            throw unwritable(temporaryFolders(), e);
        }
    }

    /** Removes a file or a tree of our own making, without following links. */
    public static void delete(Path path) {
        try {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                list(path).forEach(Disk::delete);
            }
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    /** The entries of a folder, by name. */
    public static List<Path> list(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.sorted().toList();
        } catch (IOException e) {
            throw unreadable(directory, e);
        }
    }

    public static Path path(String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new InputException(
                    "\"" + Names.brief(text)
                            + "\" is not a file name that this system and locale can use. Rename the file.",
                    e);
        }
    }

    public static InputException unreadable(Path file, IOException e) {
        return new InputException(file + ": cannot be read (" + reason(e) + "). Check the path and the file.", e);
    }

    public static Abort unwritable(Path file, IOException e) {
        return new Abort(
                file + ": cannot be written (" + reason(e)
                        + "). Free some space or mend the permissions, then repeat the command; stored simulations are kept.",
                e);
    }

    private static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        return Objects.toString(
                e instanceof FileSystemException failure ? failure.getReason() : e.getMessage(), e.toString());
    }
}
