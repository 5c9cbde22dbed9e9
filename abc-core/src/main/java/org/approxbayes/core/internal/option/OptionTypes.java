package org.approxbayes.core.internal.option;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Logical;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.text.DecimalMark;

/** The kinds of value that the options of a run take. */
final class OptionTypes {
    /** About 30 years, well within what a Duration in nanoseconds can hold. */
    private static final double MOST_SECONDS = 1e9;

    private static final Pattern SHARD_TEXT = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

    static final OptionType<String> TEXT = (key, given) -> given.text();

    static final OptionType<Boolean> SWITCH = (key, given) ->
            List.of("on", "true").contains(given.use(Setting.choice(key, "", "on", "off", "true", "false")::read));

    static final OptionType<Long> SEED = (key, given) -> {
        try {
            return given.value() instanceof Long seed
                    ? seed
                    : Long.valueOf(given.text().strip());
        } catch (NumberFormatException e) {
            throw given.error(key + " must be a whole number, not \"" + Names.brief(given.text()) + "\".");
        }
    };

    static final OptionType<DecimalMark> DECIMAL_MARK = new OptionType<>() {
        @Override
        public DecimalMark read(String key, UserValue given) {
            return given.use(DecimalMark::parse);
        }

        @Override
        public Object recorded(DecimalMark mark) {
            return Names.fold(mark.name());
        }
    };

    static final OptionType<Duration> SECONDS = new OptionType<>() {
        @Override
        public Duration read(String key, UserValue given) {
            double seconds = given.number(key);
            return UserValue.at(given.where(), () -> Duration.ofMillis((long) Math.ceil(1000 * allowed(key, seconds))));
        }

        @Override
        public Duration checked(String key, Duration limit) {
            allowed(key, limit.getSeconds() + limit.getNano() / 1e9);
            return Duration.ofMillis(limit.toMillis());
        }

        private double allowed(String key, double seconds) {
            if (seconds < 0 || seconds > MOST_SECONDS) {
                throw new InputException(
                        key + " must be a number of seconds, or 0 for no limit, not " + Numbers.exact(seconds) + ".");
            }
            return seconds;
        }

        @Override
        public Object recorded(Duration limit) {
            return limit.toMillis() / 1e3;
        }
    };

    static final OptionType<RunOptions.Shard> SHARD = (key, given) -> given.use(text -> {
        Matcher match = SHARD_TEXT.matcher(text);
        if (!match.matches()) {
            throw new InputException("\"" + text + "\" is not of the form I/N, as in 3/10.");
        }
        return new RunOptions.Shard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
    });

    static final OptionType<Path> PATH = new OptionType<>() {
        @Override
        public Path read(String key, UserValue given) {
            return given.use(Disk::path);
        }

        @Override
        public Path fromFile(String key, UserValue given, Section section) {
            return section.path(given.single(key));
        }

        @Override
        public Object recorded(Path path) {
            // In NAME=../../file, the first part is no folder that the second could cancel.
            return (path.toString().contains("=..")
                            ? path.toAbsolutePath()
                            : path.toAbsolutePath().normalize())
                    .toString();
        }
    };

    /** Text that is judged later, and so keeps its place. */
    static final OptionType<UserValue> PLACED = new OptionType<>() {
        @Override
        public UserValue read(String key, UserValue given) {
            return given;
        }

        @Override
        public Object recorded(UserValue value) {
            return value.text();
        }
    };

    /** In a flag, with commas between them. */
    static final OptionType<List<String>> NAMES = new ListType<>(TEXT, false) {
        @Override
        public List<String> read(String key, UserValue given) {
            List<String> names = Assignments.items(given.text());
            if (names.isEmpty()) {
                throw given.error("no name is given. List names with commas between them.");
            }
            return names;
        }
    };

    static final OptionType<RunOptions.ObservedInput> OBSERVED = new OptionType<>() {
        private final OptionType<Map<String, Double>> values =
                pairs((name, given) -> Logical.of(given.text()).orElseGet(() -> given.number(name)), false);

        @Override
        public RunOptions.ObservedInput read(String key, UserValue given) {
            return !given.text().contains("=") || new File(given.text()).exists()
                    ? new RunOptions.ObservedInput(PATH.read(key, given), Map.of())
                    : new RunOptions.ObservedInput(null, values.read(key, given));
        }

        @Override
        public RunOptions.ObservedInput fromFile(String key, UserValue given, Section section) {
            return given.isTable()
                    ? new RunOptions.ObservedInput(null, values.fromFile(key, given, section))
                    : new RunOptions.ObservedInput(PATH.fromFile(key, given, section), Map.of());
        }

        @Override
        public Object recorded(RunOptions.ObservedInput input) {
            return input.values();
        }
    };

    /** NAME=A,B in a flag, and a table of lists in a file. */
    static final OptionType<Map<String, List<String>>> GROUPS = new OptionType<>() {
        @Override
        public Map<String, List<String>> read(String key, UserValue given) {
            String[] parts = given.text().split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw given.error("\"" + Names.brief(given.text())
                        + "\" is not a group. Write its name and its models, as admixed=1,2,3.");
            }
            return Map.of(parts[0].strip(), NAMES.read(key, new UserValue(parts[1], given.where())));
        }

        @Override
        public Map<String, List<String>> fromFile(String key, UserValue given, Section section) {
            if (!given.isTable()) {
                throw given.error(
                        key + " names each group and lists its models, as " + key + " = { admixed = [1, 2, 3] }.");
            }
            Map<String, List<String>> groups = new TreeMap<>();
            given.entries().forEach((name, models) -> groups.put(name, NAMES.fromFile(name, models, section)));
            return groups;
        }

        @Override
        public Map<String, List<String>> merge(Map<String, List<String>> earlier, Map<String, List<String>> later) {
            Map<String, List<String>> groups = new TreeMap<>(earlier);
            groups.putAll(later);
            return groups;
        }
    };

    /** Rows by their numbers, with commas between them in a flag. */
    static final OptionType<List<Integer>> ROWS = new ListType<>(count(1, Integer.MAX_VALUE), false) {
        @Override
        public List<Integer> read(String key, UserValue given) {
            return NAMES.read(key, given).stream()
                    .flatMap(row -> super.read(key, new UserValue(row, given.where())).stream())
                    .toList();
        }
    };

    private OptionTypes() {}

    static OptionType<Integer> count(int min, int max) {
        return count(min, min, max);
    }

    /** {@code minInFile} is for a key whose limit was lower than its flag's in run files of format 1. */
    static OptionType<Integer> count(int min, int minInFile, int max) {
        return new OptionType<>() {
            @Override
            public Integer read(String key, UserValue given) {
                return given.read(Setting.integer(key, "", min, min, max));
            }

            @Override
            public Integer fromFile(String key, UserValue given, Section section) {
                return given.single(key).read(Setting.integer(key, "", min, minInFile, max));
            }

            @Override
            public Integer checked(String key, Integer value) {
                return Numbers.count(key, value, min, max);
            }
        };
    }

    /** With {@code adds}, a later list is appended to an earlier one; otherwise it replaces that. */
    static <T> OptionType<List<T>> list(OptionType<T> item, boolean adds) {
        return new ListType<>(item, adds);
    }

    private static class ListType<T> implements OptionType<List<T>> {
        private final OptionType<T> item;
        private final boolean adds;

        ListType(OptionType<T> item, boolean adds) {
            this.item = item;
            this.adds = adds;
        }

        @Override
        public List<T> read(String key, UserValue given) {
            return List.of(item.read(key, given));
        }

        @Override
        public List<T> fromFile(String key, UserValue given, Section section) {
            return given.items().stream()
                    .map(each -> item.fromFile(key, each, section))
                    .toList();
        }

        @Override
        public List<T> merge(List<T> earlier, List<T> later) {
            return adds ? Stream.concat(earlier.stream(), later.stream()).toList() : later;
        }

        @Override
        public Object recorded(List<T> values) {
            return values.stream().map(item::recorded).toList();
        }
    }

    /** NAME=V,... in a flag, and a section in a file. With {@code respells}, a later name replaces an earlier one that differs only in case. */
    static <T> OptionType<Map<String, T>> pairs(OptionType<T> type, boolean respells) {
        return new OptionType<>() {
            @Override
            public Map<String, T> read(String key, UserValue given) {
                return each(UserValue.of(given.use(Assignments::parse), given.where())
                        .entries());
            }

            @Override
            public Map<String, T> fromFile(String key, UserValue given, Section section) {
                return each(Section.pairs(key, given));
            }

            private Map<String, T> each(Map<String, UserValue> given) {
                Map<String, T> values = new LinkedHashMap<>();
                given.forEach((name, value) -> values.put(name, type.read(name, value)));
                return values;
            }

            @Override
            public Map<String, T> merge(Map<String, T> earlier, Map<String, T> later) {
                Map<String, T> values = new LinkedHashMap<>(earlier);
                later.forEach((name, value) -> {
                    List<String> known = List.copyOf(values.keySet());
                    int index = respells ? Names.find(known, name) : -1;
                    values.put(index < 0 ? name : known.get(index), value);
                });
                return values;
            }

            @Override
            public Object recorded(Map<String, T> values) {
                Map<String, Object> recorded = new LinkedHashMap<>();
                values.forEach((name, value) -> recorded.put(name, type.recorded(value)));
                return recorded;
            }
        };
    }
}
