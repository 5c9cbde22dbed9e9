package org.approxbayes.core.internal.model.external;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [simulator]} section of a run file.
 *
 * @param folder the run file's folder, as an absolute path
 * @param worker whether one process serves many simulations
 * @param format the name of a data format, or "" if the program prints its statistics
 * @param outputs the names of the numbers that it prints, latent ones included
 * @param outputFile the file that it writes, or "" for standard output
 * @param function null unless it is a function in the R or Python session that started abc, and so has no command
 */
public record Program(
        List<String> command,
        String folder,
        boolean worker,
        String format,
        List<String> outputs,
        List<String> latent,
        String outputFile,
        @Nullable Function function)
        implements Serializable {
    /**
     * What a function is told apart by.
     *
     * @param code a hash of what cannot change without making it another simulator
     * @param state a hash of the rest that it uses
     */
    public record Function(String code, String state) implements Serializable {}

    /** The run file's folder, or the place before an absolute path. */
    private static final Pattern PATH_START = Pattern.compile("\\{dir}[/\\\\]|(?<=[=,:;@<\\s'\"])(?=/)");

    /** The files beside the run file that the command names, relative to it. They identify the simulator. */
    public List<String> files() {
        return command.stream()
                .map(argument -> argument.replace("{dir}/", ""))
                .filter(this::isFile)
                .distinct()
                .toList();
    }

    /** Those that are named inside an argument, as in {@code --config={dir}/c.txt}. They identify the simulator too. */
    public List<String> filesInArguments() {
        return command.stream()
                .flatMap(argument ->
                        PATH_START.matcher(argument).results().map(match -> argument.substring(match.end())))
                .flatMap(rest -> IntStream.iterate(rest.length(), end -> end > 0, end -> end - 1)
                        .filter(end -> end == rest.length() || !Character.isLetterOrDigit(rest.charAt(end)))
                        .mapToObj(end -> rest.substring(0, end))
                        .filter(this::isFile)
                        .limit(1))
                .filter(file -> !files().contains(file))
                .distinct()
                .toList();
    }

    private boolean isFile(String argument) {
        try {
            return !argument.equals(outputFile)
                    && Files.isRegularFile(Path.of(folder).resolve(argument));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /** The program runs in a clean directory, so files that the command names are given by their full paths. */
    public String locate(String argument) {
        return isFile(argument) ? Path.of(folder).resolve(argument).toString() : argument;
    }

    public Program in(Path otherFolder) {
        return new Program(command, otherFolder.toString(), worker, format, outputs, latent, outputFile, function);
    }

    /** What is wrong with this combination of keys, if anything. */
    public Optional<String> fault() {
        if (format.isEmpty() == outputs.isEmpty()) {
            return Optional.of(
                    "give either outputs, the names of the numbers that the program prints, or format, the name of the data format that it writes");
        }
        if (!outputs.containsAll(latent)) {
            return Optional.of("each latent name must also be among the outputs");
        }
        if (worker && !(format.isEmpty() && outputFile.isEmpty())) {
            return Optional.of(
                    "a worker answers with numbers on standard output, so it takes no format or output_file");
        }
        return outputFile.matches("([/\\\\]|[A-Za-z]:|.*\\.\\.).*")
                ? Optional.of(
                        "output_file must lie inside the program's working directory, so that an old one is never read")
                : Optional.empty();
    }
}
