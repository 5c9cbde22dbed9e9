package org.approxbayes.popgen.internal.graph;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Parameters;

/**
 * A number or a formula of the parameters, with the values that it may take.
 *
 * @param what its key
 * @param place makes an error at its line
 */
public record Amount(
        String what, ToDoubleFunction<Parameters> function, Range range, Function<String, InputException> place) {
    /** The kinds of number in a history. */
    public enum Range {
        POSITIVE("above 0 and finite"),
        START("above 0"),
        NOT_NEGATIVE("finite and at least 0"),
        RATE("from 0 to 1"),
        PROPORTION("above 0 and at most 1");

        private final String words;

        Range(String words) {
            this.words = words;
        }

        boolean holds(double x) {
            return switch (this) {
                case POSITIVE -> x > 0 && Double.isFinite(x);
                case START -> x > 0;
                case NOT_NEGATIVE -> x >= 0 && Double.isFinite(x);
                case RATE -> x >= 0 && x <= 1;
                case PROPORTION -> x > 0 && x <= 1;
            };
        }
    }

    static Amount constant(String what, double value, Range range, Function<String, InputException> place) {
        if (!range.holds(value)) {
            throw place.apply(what + " must be " + range.words + ". Correct it.");
        }
        return new Amount(what, unused -> value, range, place);
    }

    static Amount formula(
            String what, String text, Range range, Function<String, InputException> place, ModelSection section) {
        try {
            return new Amount(what, section.formula(text), range, place);
        } catch (InputException e) {
            throw new InputException(
                    String.valueOf(place.apply(what + ": " + e.getMessage()).getMessage()), e);
        }
    }

    /** A value of the run file. */
    public static Amount of(String what, ModelSection.Value value, Range range, ModelSection section) {
        return value.text().matches("[-+]?[\\d.]+([eE][-+]?\\d+)?")
                ? constant(what, value.number(), range, value::error)
                : formula(what, value.text(), range, value::error, section);
    }

    /** {@code passed} is that of {@link Impossible}. */
    public double at(Parameters parameters, int passed) throws Impossible {
        double value = function.applyAsDouble(parameters);
        if (!range.holds(value)) {
            throw new Impossible(place, what + " must be " + range.words, passed);
        }
        return value;
    }
}
