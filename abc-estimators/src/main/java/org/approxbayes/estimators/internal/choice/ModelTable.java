package org.approxbayes.estimators.internal.choice;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;

/** The simulations of several models, weighted so that each model's tried simulations together have its prior weight. */
public final class ModelTable {
    final TrainingData data;
    final Table table;
    final Method method;
    final Cloud cloud;
    final int[] labels;
    final double[] priors;
    final int[] counts;
    final double[] rowWeights;

    /** All rows, at random. */
    final int[] order;

    /** Those of them that are a fair sample, in the same order. */
    final int[] fair;

    /** Where each row stands in {@link #order}. */
    final int[] places;

    /** {@code weights} are the models' prior weights by name; if empty they are equal, whatever the numbers of rows. */
    public ModelTable(TrainingData data, Map<String, Double> weights, Method method) {
        Table table = data.table();
        if (table.models().size() < 2 || table.labels() == null) {
            throw new InputException("there is only one model (" + Names.list(table.models())
                    + "). Name the column of models with --model-column, or give one table for each.");
        }
        if (table.models().size() > Math.min(200, table.rows() / 2)) {
            throw new InputException("the model column has " + table.models().size()
                    + " different values, too many for models. Check that it is the right column.");
        }
        this.data = data;
        this.table = table;
        this.labels = table.labels();
        this.cloud = data.cloud(method.options().scale);
        this.method = method;
        this.priors = priors(table.models(), weights);
        this.counts =
                Arrays.stream(table.modelCounts()).mapToInt(Math::toIntExact).toArray();
        double[] masses = table.modelMasses();
        IntStream.range(0, counts.length)
                .filter(m -> counts[m] == 0)
                .findFirst()
                .ifPresent(m -> {
                    throw new InputException(
                            "every row of the model \"" + table.models().get(m)
                                    + "\" has a missing value. Leave out the statistics that it lacks.");
                });
        double[] usable = data.dataset().usable();
        this.rowWeights = IntStream.range(0, labels.length)
                .mapToDouble(i -> table.weight(i) * priors[labels[i]] / masses[labels[i]] * usable[labels[i]])
                .toArray();
        this.order = Vectors.smallest(table.lots(0), table.rows());
        int[] sample = table.fairRows();
        this.fair = sample.length == order.length
                ? order
                : Arrays.stream(order)
                        .filter(row -> Arrays.binarySearch(sample, row) >= 0)
                        .toArray();
        this.places = new int[order.length];
        IntStream.range(0, order.length).forEach(i -> places[order[i]] = i);
    }

    private static double[] priors(List<String> models, Map<String, Double> weights) {
        double[] priors = Vectors.filled(models.size(), weights.isEmpty() ? 1 : Double.NaN);
        weights.forEach((name, weight) -> priors[Names.require(models, name, "model")] = weight);
        IntStream.range(0, priors.length)
                .filter(m -> !(priors[m] > 0 && Double.isFinite(priors[m])))
                .findFirst()
                .ifPresent(m -> {
                    throw new InputException("the model \"" + models.get(m)
                            + "\" has no prior weight above 0. Give one to every model, or to none.");
                });
        return Vectors.shares(priors);
    }

    int models() {
        return priors.length;
    }

    /** {@code [model][row]}: 1 where the row is the model's, and otherwise 0. */
    static double[][] indicators(Table table, int[] rows) {
        int[] labels = requireNonNull(table.labels());
        return IntStream.range(0, table.models().size())
                .mapToObj(m -> Arrays.stream(rows)
                        .mapToDouble(row -> labels[row] == m ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    WindowRows rows(Space space, int[] rows, double[] weights) {
        return new WindowRows(space.coordinates(rows), indicators(table, rows), weights, data.seed());
    }

    double[] statistics(int row) {
        return Vectors.row(cloud.columns(), row);
    }

    /** The positions of those of the rows that are in one of many random halves. */
    int[] half(int[] rows, int which) {
        return Vectors.where(rows.length, i -> RandomStream.mix(RandomStream.mix(which + 1L) + places[rows[i]]) < 0);
    }
}
