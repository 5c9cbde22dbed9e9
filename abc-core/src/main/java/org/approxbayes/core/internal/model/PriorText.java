package org.approxbayes.core.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Support;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.estimators.internal.numerics.distribution.Family;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.formula.Formula;
import org.jspecify.annotations.Nullable;

/** One parameter's prior as text: {@code uniform(0, 10)}, {@code normal(0, sqrt(sigma2))} or a bare number. */
public final class PriorText {
    private static final Pattern CALL = Pattern.compile("\\s*([A-Za-z][\\w-]*)\\s*\\((.*)\\)\\s*", Pattern.DOTALL);

    private final Family family;
    private final List<String> texts;
    private final List<Formula.Term> arguments;

    /** {@code earlier} are the parameters that the arguments may use. */
    public PriorText(String text, List<String> earlier) {
        Matcher call = CALL.matcher(text);
        boolean named = call.matches();
        if (!named && !text.strip().matches("[-+.\\d].*")) {
            throw new InputException("\"" + Names.brief(text) + "\" is not a prior. Write one as uniform(0, 10).");
        }
        String name = named ? call.group(1).replaceAll("[-_]", "") : "fixed";
        family = Family.ALL.get(
                Names.require(Family.ALL.stream().map(Family::name).toList(), name, "distribution"));
        texts = Assignments.items(named ? call.group(2) : text);
        if (!family.takes(texts.size())) {
            throw new InputException("\"" + Names.brief(text) + "\" has " + texts.size() + " arguments. Write "
                    + family.signature() + ".");
        }
        arguments =
                texts.stream().map(argument -> Formula.term(argument, earlier)).toList();
    }

    /** The distribution, for a text that names no parameter. */
    public Distribution distribution() {
        return family.create(arguments.stream()
                .mapToDouble(term -> term.constant().orElseThrow())
                .toArray());
    }

    /** Appends the parameter to a prior, or starts one. */
    public Prior appendTo(@Nullable Prior prior, String name) {
        if (prior == null) {
            return Prior.of(name, distribution());
        }
        if (arguments.stream().allMatch(term -> term.constant().isPresent())) {
            return prior.and(name, distribution());
        }
        Support widest = family.widest();
        Support support = new Support(
                bound("min", prior, Support::lower, widest.lower()),
                bound("max", prior, Support::upper, widest.upper()),
                widest.discrete());
        return prior.and(
                name,
                support,
                earlier -> family.create(
                        arguments.stream().mapToDouble(term -> term.at(earlier)).toArray()));
    }

    /** A bound is known if it is a number, or is another parameter, whose own bound then holds. */
    private double bound(String argument, Prior prior, ToDoubleFunction<Support> side, double unknown) {
        int index = family.arguments().indexOf(argument);
        if (index < 0) {
            return unknown;
        }
        return arguments
                .get(index)
                .constant()
                .orElseGet(() -> prior.parameters().stream()
                        .filter(q -> q.name().equals(texts.get(index)))
                        .mapToDouble(q -> side.applyAsDouble(q.support()))
                        .findFirst()
                        .orElse(unknown));
    }

    /** A prior of these parameters, each of which may depend on those before it; empty if there are none. */
    public static Optional<Prior> chain(Map<String, UserValue> declared) {
        Prior prior = null;
        List<String> earlier = new ArrayList<>();
        for (Map.Entry<String, UserValue> entry : declared.entrySet()) {
            Prior before = prior;
            prior = entry.getValue()
                    .use(text -> new PriorText(text, List.copyOf(earlier)).appendTo(before, entry.getKey()));
            earlier.add(entry.getKey());
        }
        return Optional.ofNullable(prior);
    }
}
