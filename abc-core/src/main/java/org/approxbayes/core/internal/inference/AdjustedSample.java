package org.approxbayes.core.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.regression.Link;
import org.approxbayes.core.internal.regression.LocalModel;
import org.approxbayes.core.internal.regression.ModalModel;
import org.approxbayes.core.internal.regression.WindowRows;
import org.approxbayes.core.internal.selection.Problem;
import org.approxbayes.core.internal.selection.Specification;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Target;
import org.approxbayes.core.internal.window.Window;

/**
 * One quantity's sample, in the rows of one window.
 *
 * @param fitted the regression's value in each row, on the link's scale, as are the residuals and shifts
 * @param shifts each row's effect on the location of the whole sample, through the fitted slopes
 */
public record AdjustedSample(
        int[] rows,
        double[] values,
        double[] weights,
        double[] fitted,
        double[] residuals,
        double[] shifts,
        Link link) {
    /** Rows as they are. */
    static AdjustedSample plain(Target target, int[] rows, double[] weights) {
        return new AdjustedSample(
                rows,
                Vectors.gather(target.values(), rows),
                weights,
                new double[0],
                new double[0],
                new double[rows.length],
                Link.NONE);
    }

    /** Applies a recipe to some targets. A row that leaves the support in any of them loses its weight in all. */
    public static List<AdjustedSample> of(Problem problem, Specification specification, int[] targets) {
        Window window = specification.window();
        WindowRows rows = problem.rows(specification.space(), window, specification.links(), targets);
        ModalModel model = new ModalModel(
                rows,
                specification.modes().split(window.rows()),
                specification.adjustment(),
                specification.heteroscedastic());
        LocalModel.Moved moved = model.move(rows, specification.modes().split(window.rows()));
        double[] tilt = model.tilt();
        double[] weights = window.weights().clone();
        for (int t = 0; t < targets.length && specification.adjusts(); t++) {
            for (int i = 0; i < weights.length; i++) {
                weights[i] = specification.links().get(targets[t]).escapes(moved.values()[t][i]) ? 0 : weights[i];
            }
        }
        double[] kept = Vectors.sum(weights) > 0 ? weights : window.weights();
        return IntStream.range(0, targets.length)
                .mapToObj(t -> {
                    Link link = specification.links().get(targets[t]);
                    Target target = problem.table().targets().get(targets[t]);
                    double[] values = specification.adjusts()
                            ? Vectors.map(moved.values()[t], link::backward)
                            : Vectors.gather(target.values(), window.rows());
                    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                        throw new InputException(
                                "adjusting " + target.name() + " with \""
                                        + specification.adjustment().name()
                                        + "\" gave values that are not finite. Use another adjustment, or rescale extreme values.");
                    }
                    double[] residuals = moved.residuals()[t];
                    return new AdjustedSample(
                            window.rows(),
                            values,
                            kept,
                            Vectors.minus(rows.responses()[t], residuals),
                            residuals,
                            Vectors.times(tilt, residuals),
                            link);
                })
                .toList();
    }

    AdjustedSample with(double[] otherValues, double[] otherWeights) {
        return new AdjustedSample(rows, otherValues, otherWeights, fitted, residuals, shifts, link);
    }
}
