package org.approxbayes.core.internal.model.external;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Parameters;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.formula.Formula;

/** A command whose arguments may hold {seed}, {row}, {dir}, or a formula of the parameters in braces. */
final class CommandTemplate {
    private static final Pattern HOLE = Pattern.compile("\\{\\{|}}|\\{([^{}]*)}");
    private static final List<String> RESERVED = List.of("seed", "row", "dir");

    private final Program program;
    private final Map<String, Formula.Term> formulas = new HashMap<>();

    CommandTemplate(Program program, List<String> parameters) {
        this.program = program;
        parameters.stream()
                .filter(name -> program.function() == null && RESERVED.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("a parameter cannot be named \"" + name
                            + "\", which has its own meaning in a command. Rename it.");
                });
        for (String argument : program.command()) {
            HOLE.matcher(argument)
                    .results()
                    .map(match -> match.group(1))
                    .filter(Objects::nonNull)
                    .filter(hole -> !hole.equals("dir"))
                    .forEach(hole -> {
                        if (program.worker()) {
                            throw new InputException("a worker's command cannot hold {" + hole
                                    + "}, since it is started once. It reads those values from its input.");
                        }
                        if (!RESERVED.contains(hole)) {
                            formulas.put(
                                    hole,
                                    parameters.contains(hole)
                                            ? new Formula.Term(p -> p.get(hole), OptionalDouble.empty())
                                            : Formula.term(hole, parameters));
                        }
                    });
        }
    }

    List<String> fill(Parameters parameters, int seed) {
        return program.command().stream()
                .map(program::locate)
                .map(argument -> HOLE.matcher(argument).replaceAll(match -> {
                    String hole = match.group(1);
                    return Matcher.quoteReplacement(
                            hole == null
                                    ? match.group().substring(1)
                                    : switch (hole) {
                                        case "seed" -> Integer.toString(seed);
                                        case "row" -> Long.toString(parameters.row());
                                        case "dir" -> program.folder();
                                        default ->
                                            plain(requireNonNull(formulas.get(hole))
                                                    .at(parameters));
                                    });
                }))
                .toList();
    }

    /** Without an exponent, since many programs take -2.5E-4 for a flag, and some cannot read 1.0E7 at all. */
    private static String plain(double value) {
        String text = Numbers.exact(value);
        return Double.isFinite(value) && text.matches(".*[eE].*")
                ? new BigDecimal(text).stripTrailingZeros().toPlainString()
                : text;
    }
}
