package org.approxbayes.epi.internal.declaration;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;

/** Where something stands in the run file, for faults that show only later, and in words such as "the rate of infection". */
public record Place(String line, String what) {
    public static Place of(ModelSection.Value value, String what) {
        return new Place(String.valueOf(value.error("").getMessage()), what);
    }

    /** {@code rest} goes on from the words. */
    public InputException error(String rest) {
        return new InputException(line + what + " " + rest);
    }

    /** Places any fault of a reader, unless it has a place already. */
    <T> T reading(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (InputException e) {
            throw e.getCause() instanceof InputException
                    ? e
                    : new InputException(line + "in " + what + ", " + e.getMessage(), e);
        }
    }

    /** To four digits. */
    public static String show(double number) {
        if (!Double.isFinite(number)) {
            return Double.isNaN(number) ? "undefined" : "infinite";
        }
        BigDecimal rounded = new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros();
        return Math.abs(number) >= 1 && Math.abs(number) < 1e9 ? rounded.toPlainString() : rounded.toString();
    }
}
