package org.approxbayes.core.internal.input;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.support.internal.Names;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Placeholders;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.LargeFile;
import org.approxbayes.tables.internal.text.NamedValues;
import org.jspecify.annotations.Nullable;

/** The observations of a run, all of the same statistics. */
record Observed(List<String> statistics, List<Observation> each) {
    /**
     * Statistics given by name. Empty if the file names none of {@code known}, and so may be raw data.
     *
     * @param wanted the statistics to use; if empty, all that are observed, except the {@code targets}
     * @param spelling turns an observed name into the table's
     */
    static Optional<Observed> named(
            Request request,
            @Nullable LargeFile file,
            List<String> known,
            List<String> wanted,
            List<String> targets,
            UnaryOperator<String> spelling) {
        if (file == null) {
            Map<String, Double> values = request.get(RunOptions.OBSERVED).values();
            Observation given = Observation.of(
                    "",
                    List.copyOf(values.keySet()),
                    values.values().stream().mapToDouble(Double::doubleValue).toArray());
            List<String> names = UserValue.at(
                    request.options().where(RunOptions.OBSERVED),
                    () -> names(List.copyOf(values.keySet()), known, wanted, targets, spelling));
            return Optional.of(new Observed(
                    names, select(request, 1, i -> Observation.of("", names, given.in(names)))));
        }
        // Raw data may be far larger than memory, so a model's file is read whole only if its start names a statistic.
        if (request.simulates()
                && !file.isWhole()
                && NamedValues.in(file.start(), known).isEmpty()) {
            return Optional.empty();
        }
        return NamedValues.in(file.whole(), known)
                .filter(values -> values.hasNumbers() || !request.simulates())
                .map(values -> {
                    List<String> names = UserValue.at(
                            file.path().toString(), () -> names(values.names(), known, wanted, targets, spelling));
                    return of(request, values, names);
                });
    }

    /**
     * For a table whose statistics are only numbered. Empty if they have names, or if the file picks some of them by their numbers.
     *
     * @param usual the table's statistics, in order
     */
    static Optional<Observed> byPosition(
            Request request, LargeFile file, List<String> known, Supplier<List<String>> usual, List<String> wanted) {
        if (known.stream().noneMatch(name -> Placeholders.are(List.of(name)))) {
            return Optional.empty();
        }
        List<String> statistics = usual.get();
        if (!Placeholders.areAmong(statistics, known)) {
            return Optional.empty();
        }
        Optional<List<String>> given = known.contains("0") || known.contains("1")
                ? Optional.empty()
                : NamedValues.in(file.whole(), known).map(NamedValues::names);
        if (given.filter(names ->
                        names.equals(statistics) || !Placeholders.are(names) || names.size() != statistics.size())
                .isPresent()) {
            return Optional.empty();
        }
        // It may also be a whole row of the table, with the true parameters.
        NamedValues values = NamedValues.inOrder(file.whole(), statistics)
                .or(() -> NamedValues.inOrder(file.whole(), known))
                .orElseThrow(() -> file.error(
                        0,
                        "the table's statistics have no names, so the observed values are matched by position, and there must be "
                                + statistics.size() + " of them (" + Names.list(statistics)
                                + "). Correct the file, or give both a header."));
        return Optional.of(of(request, values, wanted.isEmpty() ? statistics : wanted));
    }

    private static Observed of(Request request, NamedValues values, List<String> names) {
        int cases = Math.max(1, values.cases());
        IntFunction<String> label =
                i -> cases == 1 ? "" : values.label(i).isEmpty() ? Integer.toString(i + 1) : values.label(i);
        return new Observed(
                names, select(request, cases, i -> Observation.of(label.apply(i), names, values.values(i, names))));
    }

    private static List<String> names(
            List<String> observed,
            List<String> known,
            List<String> wanted,
            List<String> targets,
            UnaryOperator<String> spelling) {
        if (!wanted.isEmpty()) {
            return wanted;
        }
        // An observed K_1 is not the parameter k_1 if the table has both.
        Predicate<String> isTarget =
                name -> targets.contains(name) || (!known.contains(name) && Names.find(targets, name) >= 0);
        try {
            return observed.stream()
                    .filter(isTarget.negate())
                    .filter(name -> !name.startsWith(StoredSchema.RESERVED))
                    .map(spelling)
                    .toList();
        } catch (InputException e) {
            throw new InputException(
                    e.getMessage() + " To use only some of the observed values, list them with --stats.", e);
        }
    }

    private static List<Observation> select(Request request, int cases, IntFunction<Observation> read) {
        int row = request.find(RunOptions.OBSERVED_ROW).orElse(0);
        if (row > cases) {
            throw new InputException(
                    Objects.toString(request.get(RunOptions.OBSERVED).file(), "--observed") + ": row " + row
                            + " was asked for, but there are only " + cases + ". Rows count from 1.");
        }
        return row > 0
                ? List.of(read.apply(row - 1))
                : IntStream.range(0, cases).mapToObj(read).toList();
    }
}
