package org.approxbayes.estimators.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.Quantity;
import org.approxbayes.estimators.internal.likelihood.Evidence;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/** The estimate of an estimator that gives just a joint sample. */
public record SampleEstimate(String recipe, JointSample joint, List<Margin> margins) implements Estimate {
    /** A fitted density always leaks a little past a bound; more than this share says that it misses the shape there. */
    private static final double LEAK = 0.01;

    public static SampleEstimate of(String recipe, JointSample answer, TrainingData data) {
        if (answer.values().length != data.quantities().size()
                || Arrays.stream(answer.rows())
                        .anyMatch(row -> row < 0 || row >= data.table().rows())) {
            throw new InputException("the estimator \"" + recipe + "\" must give values for each of "
                    + Names.list(data.table().targetNames())
                    + ", and name only rows of the table. Mend the estimator.");
        }
        JointSample joint = allowed(recipe, answer, data);
        Derivation derivation = new Stated(recipe, answer.reason(), Derivation.untransformed(data.statistics()));
        return new SampleEstimate(
                recipe,
                joint,
                IntStream.range(0, joint.values().length)
                        .mapToObj(q -> new Margin(
                                data,
                                q,
                                AdjustedSample.plain(joint.rows(), joint.values()[q], joint.weights()),
                                derivation))
                        .toList());
    }

    /** Points where the prior has no mass lose their weight. */
    private static JointSample allowed(String recipe, JointSample answer, TrainingData data) {
        List<Quantity> quantities = data.quantities();
        double[] weights = answer.weights().clone();
        for (int i = 0; i < weights.length; i++) {
            double[] point = Vectors.row(answer.values(), i);
            boolean inside = IntStream.range(0, point.length)
                    .allMatch(q -> quantities.get(q).support().contains(point[q]));
            weights[i] = inside && data.constraint().allows(point) ? weights[i] : 0;
        }
        if (Vectors.sum(weights) == 0) {
            throw new InputException("the estimator \"" + recipe
                    + "\" gave no point that the prior allows. Use another --recipe, or mend the estimator.");
        }
        double lost = 1 - Vectors.sum(weights) / Vectors.sum(answer.weights());
        JointSample kept =
                Joints.warned(JointSample.ofRows(answer.rows(), answer.values(), weights), answer.warnings());
        kept = answer.global() ? kept.asGlobal() : kept;
        return lost <= LEAK
                ? kept
                : kept.withWarning(
                        "outside-support",
                        "The estimator put " + Numbers.percent(lost)
                                + " of its sample where the prior has none. That part was left out, and the rest may be distorted. Compare with another --recipe.");
    }

    private record Stated(String method, String reason, Map<String, String> transformations) implements Derivation {
        @Override
        public String adjustment() {
            return method;
        }

        @Override
        public Evidence evidence() {
            return new Evidence(reason.isEmpty() ? Map.of() : Map.of("reason", reason), reason, List.of(), Double.NaN);
        }
    }
}
