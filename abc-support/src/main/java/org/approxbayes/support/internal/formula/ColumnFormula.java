package org.approxbayes.support.internal.formula;

import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.support.internal.Names;

/** A formula or a comparison of some columns' values. It travels to another machine as its text. A comparison gives 1 where it holds. */
public final class ColumnFormula implements ToDoubleFunction<double[]>, Serializable {
    private static final long serialVersionUID = 1L;

    private record Text(String text, List<String> columns, boolean comparison) implements Serializable {
        private Object readResolve() {
            return new ColumnFormula(text, columns, comparison);
        }
    }

    private final transient Text text;
    private final transient List<String> used;
    private final transient ToDoubleFunction<Parameters> function;
    private final transient Prior naming;

    /** {@code columns} are all that it may name. */
    public ColumnFormula(String text, List<String> columns, boolean comparison) {
        if (comparison) {
            Predicate<Parameters> test = Formula.condition(text, columns);
            function = parameters -> test.test(parameters) ? 1 : 0;
        } else {
            function = Formula.term(text, columns).function();
        }
        used = Formula.uses(text, columns);
        if (used.isEmpty()) {
            throw new InputException(
                    "the formula \"" + Names.brief(text) + "\" names no column of the table. Correct it.");
        }
        this.text = new Text(text, used, comparison);
        // Only a prior can give values their names.
        naming = used.stream()
                .skip(1)
                .reduce(
                        Prior.of(used.get(0), Distribution.fixed(0)),
                        (prior, next) -> prior.and(next, Distribution.fixed(0)),
                        (a, b) -> a);
    }

    /** In the order in which it takes their values. */
    public List<String> columns() {
        return used;
    }

    @Override
    public double applyAsDouble(double[] values) {
        return function.applyAsDouble(naming.named(values, 0));
    }

    private Object writeReplace() {
        return text;
    }
}
