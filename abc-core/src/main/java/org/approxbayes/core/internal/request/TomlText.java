package org.approxbayes.core.internal.request;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.support.internal.Names;
import org.approxbayes.tables.internal.text.SmallFile;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Parses TOML into values that know their lines. */
final class TomlText {
    /** The parser holds far more than the text in memory, and no run file comes near this. */
    private static final int MAX_CHARACTERS = 1 << 22;

    private final Path file;

    private TomlText(Path file) {
        this.file = file;
    }

    static UserValue read(Path file) {
        String text = SmallFile.read(file).text();
        if (text.length() > MAX_CHARACTERS) {
            throw new InputException(
                    file + ": this is over 4 MB, the limit for a run file. Check that it is the right file.");
        }
        try {
            TomlParseResult toml = Toml.parse(text);
            if (toml.hasErrors()) {
                throw explained(file, text, toml.errors().get(0));
            }
            return new TomlText(file).value(toml, file.toString());
        } catch (StackOverflowError e) {
            throw new InputException(file + ": brackets are nested too deeply. Check that it is a run file.", e);
        }
    }

    private static InputException explained(Path file, String text, TomlParseError error) {
        String line =
                text.lines().skip(error.position().line() - 1L).findFirst().orElse("");
        String advice = line.contains("\\")
                ? "Write paths with / or in 'single quotes'."
                : line.matches(".*[\u201c\u201d\u2018\u2019\u00a0].*")
                        ? "Use straight quotes and plain spaces."
                        : line.matches(".*=\\s*-?\\d+,\\d+.*")
                                ? "Write numbers with a decimal point and no separators."
                                : "Each line is NAME = VALUE, with text in quotes.";
        return new InputException(file + ", line " + error.position().line() + ", column "
                + error.position().column() + ": " + Names.line(String.valueOf(error.getMessage()), 160) + ". "
                + advice);
    }

    private UserValue value(Object raw, String where) {
        if (raw instanceof TomlTable table) {
            Function<String, Optional<TomlPosition>> position =
                    key -> Optional.ofNullable(table.inputPositionOf(List.of(key)));
            Map<String, UserValue> entries = new LinkedHashMap<>();
            table.keySet().stream()
                    .sorted(Comparator.<String>comparingInt(key ->
                                    position.apply(key).map(TomlPosition::line).orElse(0))
                            .thenComparingInt(key -> position.apply(key)
                                    .map(TomlPosition::column)
                                    .orElse(0)))
                    .forEach(key -> entries.put(
                            key,
                            value(
                                    requireNonNull(table.get(List.of(key))),
                                    position.apply(key).map(this::where).orElse(where))));
            return new UserValue(entries, where);
        }
        if (raw instanceof TomlArray items) {
            return new UserValue(
                    IntStream.range(0, items.size())
                            .mapToObj(i -> value(items.get(i), where(items.inputPositionOf(i))))
                            .toList(),
                    where);
        }
        return UserValue.of(raw, where);
    }

    private String where(TomlPosition position) {
        return file + ", line " + position.line();
    }
}
