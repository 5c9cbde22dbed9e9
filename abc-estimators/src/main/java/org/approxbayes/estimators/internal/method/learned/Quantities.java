package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.numerics.coding.NormalScores;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;
import org.approxbayes.estimators.internal.numerics.coding.Warp;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.estimators.internal.numerics.neural.ConditionalDensity;
import org.approxbayes.support.internal.Vectors;

/**
 * The quantities that the networks model: all that vary, but for those that a formula gives. Arrays of their values are
 * {@code [modelled quantity][point]}.
 *
 * <p>Every density over them is kept as a log ratio to the product of the table's margins. That ratio has no unit, and
 * means the same at a point mass as anywhere else.
 */
public final class Quantities {
    private final TrainingData data;
    private final int[] modelled;
    private final List<NormalScores> scores;
    private final List<Warp> warps;

    Quantities(TrainingData data, int[] rows) {
        this.data = data;
        this.modelled = modelled(data);
        double[][] values = of(rows);
        double[] weights = data.table().weights(rows);
        scores = data.workers()
                .map(
                        modelled.length,
                        j -> new NormalScores(
                                values[j],
                                data.quantities().get(modelled[j]).support(),
                                data.table().targets().get(modelled[j]).atoms()));
        warps = data.workers().map(modelled.length, j -> Warp.fit(values[j], weights));
    }

    /** Their positions among the table's targets. */
    public static int[] modelled(TrainingData data) {
        double[][] values = data.values();
        return Vectors.where(
                values.length,
                q -> !data.constraint().derived().containsKey(q) && Vectors.min(values[q]) < Vectors.max(values[q]));
    }

    public int[] positions() {
        return modelled;
    }

    /** Their values in some rows of the table. */
    public double[][] of(int[] rows) {
        return Vectors.gather(Vectors.pick(data.values(), modelled), rows);
    }

    /** The names of those with a grid or a point mass, other than whole numbers. */
    public List<String> withAtoms() {
        return IntStream.range(0, modelled.length)
                .filter(j -> scores.get(j).atoms()
                        || !data.table().targets().get(modelled[j]).atoms().isEmpty())
                .mapToObj(j -> data.quantities().get(modelled[j]).name())
                .toList();
    }

    /** Whether a prior's density or probability of each value is comparable with {@link #logMargin}. */
    boolean asDeclared() {
        return IntStream.range(0, modelled.length)
                .allMatch(j -> data.quantities().get(modelled[j]).support().discrete()
                        ? scores.get(j).whole() || scores.get(j).atoms()
                        : !scores.get(j).whole() && !scores.get(j).atoms());
    }

    private double[][] each(double[][] columns, IntFunction<DoubleUnaryOperator> function) {
        return IntStream.range(0, columns.length)
                .mapToObj(j -> Vectors.map(columns[j], function.apply(j)))
                .toArray(double[][]::new);
    }

    /** As the input of a likelihood. */
    double[][] warped(double[][] values) {
        return Warp.apply(warps, values);
    }

    /** As the target of a posterior. */
    Cells cells(double[][] values) {
        return Cells.joined(IntStream.range(0, values.length)
                .mapToObj(j -> scores.get(j).cells(values[j]))
                .toList());
    }

    double[][] scores(double[][] values, RandomGenerator random) {
        return each(values, j -> value -> scores.get(j).score(value, random));
    }

    double[][] values(double[][] normalScores) {
        return each(normalScores, j -> scores.get(j)::value);
    }

    /** See {@link ConditionalDensity.Rounding}. */
    double centre(int quantity, double score) {
        NormalScores own = scores.get(quantity);
        return own.centre(own.value(score));
    }

    /** Of one quantity's margin in the table: the log probability of a whole number or an atom, and otherwise the log density. */
    public double[] logMargin(int quantity, double[] values) {
        return Vectors.map(values, scores.get(quantity)::logMass);
    }

    /** A learned density of the normal scores, as a log ratio to the margins, for the {@code counted} quantities only. */
    double[] logRatios(List<ConditionalDensity> ensemble, double[][] context, double[][] values, int[] counted) {
        Cells cells = cells(values);
        double[] ratios = Ensembles.logMeanExp(ensemble.stream()
                .map(member -> Ensembles.sum(Vectors.pick(member.logTerms(context, cells), counted)))
                .toArray(double[][]::new));
        for (int j : counted) {
            for (int i = 0; i < ratios.length; i++) {
                double width = cells.below()[j].length == 0 ? 0 : cells.below()[j][i] + cells.above()[j][i];
                ratios[i] -= width > 0
                        ? scores.get(j).logMass(values[j][i]) - Math.log(width)
                        : StandardNormal.logDensity(cells.centres()[j][i]);
            }
        }
        return ratios;
    }

    /** All the table's targets, with constants filled in and derived ones at the first row's values. */
    double[][] padded(double[][] values) {
        double[][] all = Arrays.stream(data.values())
                .map(column -> Vectors.filled(values[0].length, column[0]))
                .toArray(double[][]::new);
        IntStream.range(0, modelled.length).forEach(j -> all[modelled[j]] = values[j]);
        return all;
    }

    /** All the table's targets. A derived one may not be finite. */
    double[][] completed(double[][] values) {
        double[][] all = padded(values);
        data.constraint()
                .derived()
                .forEach((q, function) -> Arrays.setAll(all[q], i -> function.applyAsDouble(Vectors.row(all, i))));
        return all;
    }
}
