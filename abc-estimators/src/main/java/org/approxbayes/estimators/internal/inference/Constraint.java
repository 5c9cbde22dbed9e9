package org.approxbayes.estimators.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.approxbayes.api.Derived;
import org.approxbayes.api.Prior;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the quantities together: from the model, if it is at hand and all its parameters are inferred, or from the
 * formulas that the user gave for a table. The functions take all the table's targets.
 *
 * @param positions where each parameter stands among the targets
 * @param test null if all values are allowed
 * @param derived the function of each derived target, by position
 */
public record Constraint(
        @Nullable Prior prior,
        int[] positions,
        @Nullable Predicate<double[]> test,
        Map<Integer, ToDoubleFunction<double[]>> derived) {
    public static final Constraint NONE = new Constraint(null, new int[0], null, Map.of());

    public static Constraint of(Prior prior, List<Derived> derived, List<String> targets) {
        int[] positions = prior.parameters().stream()
                .mapToInt(parameter -> targets.indexOf(parameter.name()))
                .toArray();
        return Arrays.stream(positions).anyMatch(position -> position < 0)
                ? NONE
                : new Constraint(
                        prior,
                        positions,
                        values -> prior.logDensity(Vectors.gather(values, positions)) > Double.NEGATIVE_INFINITY,
                        derived.stream()
                                .filter(d -> targets.contains(d.quantity().name()))
                                .collect(Collectors.toMap(
                                        d -> targets.indexOf(d.quantity().name()),
                                        d -> values -> d.function()
                                                .applyAsDouble(prior.named(Vectors.gather(values, positions), 0)))));
    }

    public boolean allows(double[] targets) {
        return test == null || test.test(targets);
    }
}
