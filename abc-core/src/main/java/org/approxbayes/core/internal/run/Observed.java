package org.approxbayes.core.internal.run;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.StoredSchema;
import org.approxbayes.core.internal.text.NamedValues;
import org.approxbayes.core.internal.text.SmallFile;
import org.jspecify.annotations.Nullable;

/**
 * The observations of a run, all of the same statistics.
 *
 * @param input the file's entry for summary.json
 */
record Observed(
        List<String> statistics,
        List<Observation> each,
        @Nullable JsonObject input) {
    /**
     * Statistics given by name. Empty if the file names none of {@code known}, and so may be raw data.
     *
     * @param wanted the statistics to use; if empty, all that are observed, except the {@code targets}
     * @param spelling turns an observed name into the table's
     */
    static Optional<Observed> named(
            Request request,
            @Nullable SmallFile file,
            List<String> known,
            List<String> wanted,
            List<String> targets,
            UnaryOperator<String> spelling) {
        if (file == null) {
            Observation given = Observation.of(
                    "",
                    List.copyOf(request.observedValues.keySet()),
                    request.observedValues.values().stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray());
            List<String> names = new UserValue("", request.observedSource)
                    .use(unused -> names(List.copyOf(given.values().keySet()), known, wanted, targets, spelling));
            return Optional.of(new Observed(
                    names, select(request, 1, i -> Observation.of("", names, given.in(names))), null));
        }
        return NamedValues.in(file, known)
                .filter(values -> values.hasNumbers() || !request.simulates())
                .map(values -> {
                    List<String> names = new UserValue("", String.valueOf(request.observedFile))
                            .use(unused -> names(values.names(), known, wanted, targets, spelling));
                    int cases = Math.max(1, values.cases());
                    IntFunction<String> label = i ->
                            cases == 1 ? "" : values.label(i).isEmpty() ? Integer.toString(i + 1) : values.label(i);
                    return new Observed(
                            names,
                            select(request, cases, i -> Observation.of(label.apply(i), names, values.values(i, names))),
                            input(request, file));
                });
    }

    static JsonObject input(Request request, SmallFile file) {
        return Json.object("file", String.valueOf(request.observedFile), "sha256", file.hash());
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
        if (request.observedRow > cases) {
            throw new InputException(Objects.toString(request.observedFile, "--observed") + ": row "
                    + request.observedRow + " was asked for, but there are only " + cases + ". Rows count from 1.");
        }
        return request.observedRow > 0
                ? List.of(read.apply(request.observedRow - 1))
                : IntStream.range(0, cases).mapToObj(read).toList();
    }

    Optional<Observation> single() {
        return each.size() == 1 ? Optional.of(each.get(0)) : Optional.empty();
    }
}
