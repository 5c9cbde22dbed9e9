package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Logical;
import org.approxbayes.support.internal.Names;

/**
 * A condition on one column, as {@code scenario=1,2} or {@code N<5000}. A row whose cell is missing does not meet it.
 *
 * @param values one number for an order, and otherwise any texts or numbers
 */
public record Where(String column, String operator, List<String> values) implements Serializable {
    private static final Pattern FORM = Pattern.compile("\\s*([^<>=!]*[^<>=!\\s])\\s*(<=|>=|!=|==|=|<|>)([^<>=]*)");

    public static Where parse(String text) {
        Matcher match = FORM.matcher(text);
        List<String> values = match.matches() ? Assignments.items(match.group(3)) : List.of();
        if (values.isEmpty()) {
            throw new InputException("\"" + Names.brief(text)
                    + "\" is not a condition. Write one at a time, as scenario=1, model=A,B or 'N<5000'.");
        }
        Where where = new Where(match.group(1), match.group(2).replace("==", "="), values);
        if (where.ordering() && (values.size() > 1 || number(values.get(0)).isEmpty())) {
            throw new InputException(
                    "in \"" + Names.brief(text) + "\", " + where.operator + " needs one number after it. Correct it.");
        }
        return where;
    }

    static Optional<BigDecimal> number(String text) {
        OptionalDouble logical = Logical.of(text);
        if (logical.isPresent()) {
            return Optional.of(BigDecimal.valueOf(logical.getAsDouble()));
        }

        return text.matches("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,3})?")
                ? Optional.of(new BigDecimal(text.replace(',', '.')))
                : Optional.empty();
    }

    private boolean ordering() {
        return !operator.endsWith("=") || operator.matches("[<>]=");
    }

    /** Whether it compares only with numbers. */
    public boolean numeric() {
        return values.stream().allMatch(value -> number(value).isPresent());
    }

    /** Tests a cell that has been read as a number. */
    public DoublePredicate onNumbers() {
        double[] given = values.stream()
                .mapToDouble(value -> number(value).map(BigDecimal::doubleValue).orElse(Double.NaN))
                .toArray();
        return switch (operator) {
            case "<" -> x -> x < given[0];
            case "<=" -> x -> x <= given[0];
            case ">" -> x -> x > given[0];
            case ">=" -> x -> x >= given[0];
            default ->
                x -> !Double.isNaN(x) && Arrays.stream(given).anyMatch(value -> value == x) == operator.equals("=");
        };
    }

    /** Tests a cell as text, which may still spell a number. */
    public boolean accepts(String cell) {
        return number(cell)
                .map(value -> onNumbers().test(value.doubleValue()))
                .orElse(!ordering() && values.contains(cell) == operator.equals("="));
    }

    @Override
    public String toString() {
        return column + operator + String.join(",", values);
    }
}
