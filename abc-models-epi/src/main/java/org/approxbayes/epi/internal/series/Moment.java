package org.approxbayes.epi.internal.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.approxbayes.api.InputException;

/** A number, or a date as days since 1970. */
public record Moment(double value, boolean dated) {
    private static final double SECONDS = 86_400;

    /** As {@link #toString} writes it. */
    static Moment parse(String text) {
        String plain = text.strip();
        try {
            return Dates.yearFirst(plain).orElseGet(() -> new Moment(new BigDecimal(plain).doubleValue(), false));
        } catch (NumberFormatException | DateTimeException e) {
            throw new InputException(
                    "\"" + plain + "\" is neither a number nor a date such as 2020-03-01. Correct it.", e);
        }
    }

    /** Sums of gaps such as 0.1 are rounded to the digits that a user would write. */
    Moment plus(double gap) {
        return new Moment(new BigDecimal(value + gap).round(new MathContext(14)).doubleValue(), dated);
    }

    @Override
    public String toString() {
        if (!dated) {
            return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }
        return LocalDateTime.ofEpochSecond(Math.round(value * SECONDS), 0, ZoneOffset.UTC)
                .toString()
                .replaceFirst("T00:00$", "");
    }
}
