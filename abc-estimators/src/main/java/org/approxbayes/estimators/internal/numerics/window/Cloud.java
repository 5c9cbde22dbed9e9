package org.approxbayes.estimators.internal.numerics.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Transformation;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Table;

/**
 * The statistics of a table that carry information, in the order of their names so that the order of the columns
 * changes nothing. Scales are computed once and serve every observation.
 */
public final class Cloud {
    private record Key(int statistic, String transformation) {}

    private final Table table;
    private final Scale scale;
    private final Workers workers;
    private final List<String> names = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final Memo<Key, Axis> axes = new Memo<>();
    private final Memo<String, Summariser.Projection> projections = new Memo<>();
    private final boolean roomy;

    private double[] uniforms = new double[0];

    public Cloud(Table table, Scale scale, Workers workers) {
        this.table = table;
        this.scale = scale;
        this.workers = workers;
        this.roomy = 8.0 * table.rows() * table.columns().length
                < Runtime.getRuntime().maxMemory() / 8.0;
        List<String> constant = new ArrayList<>();
        List<String> copies = new ArrayList<>();
        for (int j : IntStream.range(0, table.columns().length)
                .boxed()
                .sorted(Comparator.comparing(i -> Names.fold(table.statistics().get(i))))
                .toList()) {
            double[] column = table.columns()[j];
            String name = table.statistics().get(j);
            OptionalInt twin = IntStream.range(0, columns.size())
                    .filter(i -> Arrays.equals(columns.get(i), column))
                    .findFirst();
            if (Arrays.stream(column).allMatch(x -> x == column[0])) {
                constant.add(name);
            } else if (twin.isPresent()) {
                copies.add(name + " (a copy of " + names.get(twin.getAsInt()) + ")");
            } else {
                names.add(name);
                columns.add(column);
            }
        }
        if (names.isEmpty()) {
            throw new InputException("every statistic (" + Names.list(constant)
                    + ") is constant in the table, so no row is nearer than another. Use statistics that vary.");
        }
        if (!constant.isEmpty()) {
            warnings.add(new Warning(
                    "constant-statistic", "Left out because constant in the table: " + Names.list(constant) + "."));
        }
        if (!copies.isEmpty()) {
            warnings.add(new Warning("duplicate-statistic", "Left out as duplicates: " + Names.list(copies) + "."));
        }
    }

    public Table table() {
        return table;
    }

    public Scale scale() {
        return scale;
    }

    public Workers workers() {
        return workers;
    }

    public List<String> names() {
        return names;
    }

    public double[][] columns() {
        return columns.toArray(double[][]::new);
    }

    public List<Warning> warnings() {
        return warnings;
    }

    public Axis axis(int statistic, Transformation transformation) {
        return axes.get(
                new Key(statistic, transformation.name()),
                () -> Axis.of(
                        names.get(statistic),
                        transformation,
                        columns.get(statistic),
                        values -> table.known(scaleKey(scale, names.get(statistic), transformation))
                                .orElseGet(() -> scale.of(
                                        table.excerpt() == null ? values : Vectors.gather(values, table.fairRows()))),
                        roomy));
    }

    /** Under which an excerpt knows a scale of the whole table. */
    public static List<String> scaleKey(Scale scale, String statistic, Transformation transformation) {
        return List.of(scale.name(), statistic, transformation.name());
    }

    /** {@link Table#uniform} for every row, by which rows are thinned and split into folds. */
    public synchronized double[] uniforms() {
        if (uniforms.length == 0) {
            uniforms = table.uniforms(1);
        }
        return uniforms;
    }

    /** A global summariser's projection, learned at the first call. */
    public Summariser.Projection learned(String name, Supplier<Summariser.Projection> learn) {
        return projections.get(name, learn);
    }

    /** The scaled space around an observation, which is in the order of {@link #names()}. */
    public ScaledSpace space(List<Transformation> transformations, double[] observed) {
        return new ScaledSpace(this, workers.map(names.size(), j -> axis(j, transformations.get(j))), observed);
    }

    public ScaledSpace plain(double[] observed) {
        return space(Collections.nCopies(names.size(), Transformations.IDENTITY), observed);
    }
}
