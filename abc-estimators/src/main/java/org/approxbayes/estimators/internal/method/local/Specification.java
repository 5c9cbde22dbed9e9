package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.regression.ModalModel;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Target;

/**
 * A complete way to get a sample from the table.
 *
 * @param links one for each target of the table
 * @param modes the parts of parameter space that are adjusted separately
 */
public record Specification(
        Space space, Window window, Adjustment adjustment, boolean heteroscedastic, List<Link> links, Partition modes) {
    public String describeAdjustment() {
        return adjustment.name()
                + (heteroscedastic ? ", heteroscedastic" : "")
                + (modes.parts() > 1 ? ", within each of " + modes.parts() + " modes" : "");
    }

    public String describeSpace() {
        String transformed = TransformationSearch.describe(space.transformations());
        return space.summaries().equals("none")
                ? transformed
                : space.dimension() + " " + space.summaries() + " (" + transformed + ")";
    }

    public boolean adjusts() {
        return heteroscedastic || !(adjustment instanceof Polynomial.None);
    }

    /** The samples of some targets. A row that leaves the support in any of them loses its weight in all. */
    public List<AdjustedSample> apply(Problem problem, int[] targets) {

        WindowRows rows = problem.rows(space, window, links, targets);
        ModalModel model = new ModalModel(rows, modes.split(window.rows()), adjustment, heteroscedastic);
        LocalModel.Moved moved = model.move(rows, modes.split(window.rows()));
        double[] tilt = model.tilt();
        double[] centres = model.centres();
        double[] weights = window.weights().clone();
        for (int t = 0; t < targets.length && adjusts(); t++) {
            for (int i = 0; i < weights.length; i++) {
                weights[i] = links.get(targets[t]).escapes(moved.values()[t][i]) ? 0 : weights[i];
            }
        }
        double[] kept = Vectors.sum(weights) > 0 ? weights : window.weights();
        return IntStream.range(0, targets.length)
                .mapToObj(t -> {
                    Link link = links.get(targets[t]);
                    Target target = problem.table().targets().get(targets[t]);
                    double[] values = adjusts()
                            ? Vectors.map(moved.values()[t], link::backward)
                            : Vectors.gather(target.values(), window.rows());
                    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                        throw new InputException(
                                "adjusting " + target.name() + " with \""
                                        + adjustment.name()
                                        + "\" gave values that are not finite. Use another adjustment, or rescale extreme values.");
                    }
                    double[] residuals = moved.residuals()[t];
                    return problem.scale()
                            .restored(
                                    targets[t],
                                    new AdjustedSample(
                                            window.rows(),
                                            values,
                                            kept,
                                            Vectors.minus(rows.responses()[t], residuals),
                                            residuals,
                                            Vectors.times(tilt, residuals),
                                            link),
                                    adjusts(),
                                    window.weights(),
                                    centres[t]);
                })
                .toList();
    }
}
