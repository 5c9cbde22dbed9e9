package org.approxbayes.core.internal.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.formula.ColumnFormula;
import org.approxbayes.tables.internal.file.Refinement;
import org.approxbayes.tables.internal.file.Where;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** The user's conditions and derived quantities, for a table that is given and not simulated. */
final class TableFormulas {
    final Refinement refinement;

    /** {@code spelling} turns the user's name of a column into the table's. */
    TableFormulas(Request request, List<String> columns, UnaryOperator<String> spelling) {
        ModelSpec spec = request.models().main();
        List<Refinement.Formula> derived = new ArrayList<>();
        spec.get(RunOptions.DERIVED).forEach((name, given) -> {
            if (columns.contains(name)) {
                throw given.error("the table already has a column \"" + name
                        + "\". Name it among the params, or give this quantity another name.");
            }
            derived.add(given.use(text -> named(name, new ColumnFormula(text, columns, false))));
        });
        refinement = new Refinement(
                request.get(RunOptions.WHERE).stream()
                        .map(given -> given.use(text -> {
                            Where where = Where.parse(text);
                            return new Where(spelling.apply(where.column()), where.operator(), where.values());
                        }))
                        .toList(),
                spec.get(RunOptions.CONSTRAINTS).stream()
                        .map(given -> given.use(text -> named(text, new ColumnFormula(text, columns, true))))
                        .toList(),
                derived);
    }

    private static Refinement.Formula named(String name, ColumnFormula formula) {
        return new Refinement.Formula(name, formula.columns(), formula);
    }

    /** Model choice infers no quantity. */
    Refinement rowsOnly() {
        return new Refinement(refinement.where(), refinement.conditions(), List.of());
    }

    /** What holds beyond the rows: those formulas whose columns are all inferred. */
    Constraint constraint(List<String> targets) {
        List<ToDoubleFunction<double[]>> tests = refinement.conditions().stream()
                .flatMap(formula -> onTargets(formula, targets).stream())
                .toList();
        Map<Integer, ToDoubleFunction<double[]>> derived = new HashMap<>();
        refinement
                .derived()
                .forEach(formula -> onTargets(formula, targets)
                        .ifPresent(function -> derived.put(targets.indexOf(formula.name()), function)));
        return new Constraint(
                null,
                Vectors.where(targets.size(), q -> !derived.containsKey(q)),
                tests.isEmpty() ? null : values -> tests.stream().allMatch(test -> test.applyAsDouble(values) == 1),
                derived);
    }

    private static Optional<ToDoubleFunction<double[]>> onTargets(Refinement.Formula formula, List<String> targets) {
        int[] positions = formula.columns().stream().mapToInt(targets::indexOf).toArray();
        return targets.containsAll(formula.columns())
                ? Optional.of(values -> formula.function().applyAsDouble(Vectors.gather(values, positions)))
                : Optional.empty();
    }

    /** Of a table in memory: the rows that are wanted, with these targets and then the derived ones. */
    Table applied(Table table, List<String> targets, boolean derive) {
        Function<String, double[]> column = name -> table.statistics().contains(name)
                ? table.columns()[table.statistics().indexOf(name)]
                : table.targetValues()[table.targetNames().indexOf(name)];
        List<Refinement.Formula> formulas = derive ? refinement.derived() : List.of();
        List<double[]> values = formulas.stream()
                .map(formula -> formula.of(column, table.rows()))
                .toList();
        for (int k = 0; k < formulas.size(); k++) {
            if (!Arrays.stream(values.get(k)).allMatch(Double::isFinite)) {
                throw new InputException(
                        "the derived quantity " + formulas.get(k).name()
                                + " is not finite in every row. Mend its formula, or leave those rows out of the table.");
            }
        }
        Table whole = table.withTargets(Stream.concat(
                        targets.stream()
                                .map(name ->
                                        table.targets().get(table.targetNames().indexOf(name))),
                        IntStream.range(0, formulas.size())
                                .mapToObj(k -> Target.bare(formulas.get(k).name(), Target.Role.DERIVED, values.get(k))))
                .toList());
        return refinement.where().isEmpty() && refinement.conditions().isEmpty()
                ? whole
                : whole.subset(refinement.rows(
                        table.rows(),
                        where -> {
                            DoublePredicate test = where.onNumbers();
                            double[] cells = column.apply(where.column());
                            return row -> test.test(cells[row]);
                        },
                        column));
    }
}
