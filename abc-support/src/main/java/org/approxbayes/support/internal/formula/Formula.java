package org.approxbayes.support.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Parameters;
import org.approxbayes.support.internal.Names;

/** Arithmetic on parameters: {@code + - * / ^}, brackets, log, log10, exp, sqrt and abs, and chains of comparisons. */
public final class Formula {
    private static final Pattern TOKEN = Pattern.compile(
            "\\G\\s*((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?|[\\p{L}_][\\p{L}\\p{N}_.]*|[<>!=]=|\\S)");
    /** The parser is recursive, and this bounds its depth. */
    private static final int MAX_LENGTH = 1000;

    private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
            Map.of("log", Math::log, "log10", Math::log10, "exp", Math::exp, "sqrt", Math::sqrt, "abs", Math::abs);

    /** A parsed formula; {@code constant} if it names no parameter. */
    public record Term(ToDoubleFunction<Parameters> function, OptionalDouble constant) {
        static Term of(double value) {
            return new Term(p -> value, OptionalDouble.of(value));
        }

        public double at(Parameters parameters) {
            return function.applyAsDouble(parameters);
        }

        Term combine(Term right, DoubleBinaryOperator operator) {
            return constant.isPresent() && right.constant.isPresent()
                    ? of(operator.applyAsDouble(constant.getAsDouble(), right.constant.getAsDouble()))
                    : new Term(p -> operator.applyAsDouble(at(p), right.at(p)), OptionalDouble.empty());
        }
    }

    private final String text;
    private final List<String> names;
    private final Deque<String> tokens;

    private Formula(String text, List<String> names) {
        this.text = text;
        this.names = names;
        if (text.length() > MAX_LENGTH) {
            throw error("is longer than " + MAX_LENGTH + " characters");
        }
        this.tokens = TOKEN.matcher(text)
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    /** A formula that may use the given parameters. */
    public static Term term(String text, List<String> names) {
        Formula formula = new Formula(text, names);
        Term term = formula.sum();
        formula.end();
        return term;
    }

    /** A comparison such as {@code t1 < t2} or {@code 0 < a + b <= 1}. */
    public static Predicate<Parameters> condition(String text, List<String> names) {
        Formula formula = new Formula(text, names);
        Term left = formula.sum();
        List<Term> tests = new ArrayList<>();
        while (!formula.tokens.isEmpty()) {
            DoubleBinaryOperator comparison = switch (formula.tokens.pop()) {
                case "<" -> (a, b) -> a < b ? 1 : 0;
                case "<=" -> (a, b) -> a <= b ? 1 : 0;
                case ">" -> (a, b) -> a > b ? 1 : 0;
                case ">=" -> (a, b) -> a >= b ? 1 : 0;
                case "!=" -> (a, b) -> a != b ? 1 : 0;
                default -> throw formula.error("must compare with <, <=, >, >= or !=");
            };
            Term right = formula.sum();
            tests.add(left.combine(right, comparison));
            left = right;
        }
        if (tests.isEmpty()) {
            throw formula.error("compares nothing");
        }
        return parameters -> tests.stream().allMatch(test -> test.at(parameters) == 1);
    }

    /** Those of the names that a formula or a comparison uses. */
    public static List<String> uses(String text, List<String> names) {
        return new Formula(text, names)
                .tokens.stream()
                        .filter(token -> names.contains(token) && !token.matches("\\.?\\d.*"))
                        .distinct()
                        .toList();
    }

    private Term sum() {
        Term term = product();
        while (true) {
            if (take("+")) {
                term = term.combine(product(), Double::sum);
            } else if (take("-")) {
                term = term.combine(product(), (a, b) -> a - b);
            } else {
                return term;
            }
        }
    }

    private Term product() {
        Term term = power();
        while (true) {
            if (take("*")) {
                term = term.combine(power(), (a, b) -> a * b);
            } else if (take("/")) {
                term = term.combine(power(), (a, b) -> a / b);
            } else {
                return term;
            }
        }
    }

    private Term power() {
        if (take("-")) {
            return Term.of(0).combine(power(), (a, b) -> a - b);
        }
        Term base = atom();
        return take("^") ? base.combine(power(), Math::pow) : base;
    }

    private Term atom() {
        if (tokens.isEmpty()) {
            throw error("ends too soon");
        }
        String token = tokens.pop();
        DoubleUnaryOperator function = FUNCTIONS.get(token);
        if (token.equals("(") || (function != null && take("("))) {
            Term inner = sum();
            if (!take(")")) {
                throw error("lacks a closing bracket");
            }
            return function == null ? inner : inner.combine(Term.of(0), (x, unused) -> function.applyAsDouble(x));
        }
        if (token.matches("\\.?\\d.*")) {
            return Term.of(Double.parseDouble(token));
        }
        if (names.contains(token)) {
            return new Term(parameters -> parameters.get(token), OptionalDouble.empty());
        }
        if (token.equalsIgnoreCase("inf")) {
            return Term.of(Double.POSITIVE_INFINITY);
        }
        if (!Character.isLetter(token.charAt(0))) {
            throw error("has an unexpected \"" + token + "\"");
        }
        throw new InputException("in \"" + Names.brief(text) + "\": "
                + (names.isEmpty()
                        ? "\"" + token + "\" is not a number, and no parameter can be used here."
                        : Names.unknown("parameter", token, names)));
    }

    private boolean take(String token) {
        return token.equals(tokens.peek()) && tokens.remove(token);
    }

    private void end() {
        if (!tokens.isEmpty()) {
            throw error("has an unexpected \"" + tokens.peek() + "\"");
        }
    }

    private InputException error(String problem) {
        return new InputException("the formula \"" + Names.brief(text) + "\" " + problem + ". Correct it.");
    }
}
