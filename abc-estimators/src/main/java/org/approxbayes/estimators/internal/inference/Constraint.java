package org.approxbayes.estimators.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.approxbayes.api.Derived;
import org.approxbayes.api.Prior;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * What the model says of its quantities together, when it is at hand and all its parameters are inferred.
 *
 * @param positions where each parameter stands among the table's targets
 * @param derived the function of each derived target, by position
 */
public record Constraint(@Nullable Prior prior, int[] positions, Map<Integer, Derived> derived) {
    public static final Constraint NONE = new Constraint(null, new int[0], Map.of());

    public static Constraint of(Prior prior, List<Derived> derived, List<String> targets) {
        int[] positions = prior.parameters().stream()
                .mapToInt(parameter -> targets.indexOf(parameter.name()))
                .toArray();
        return Arrays.stream(positions).anyMatch(position -> position < 0)
                ? NONE
                : new Constraint(
                        prior,
                        positions,
                        derived.stream()
                                .filter(d -> targets.contains(d.quantity().name()))
                                .collect(Collectors.toMap(
                                        d -> targets.indexOf(d.quantity().name()), d -> d)));
    }

    public boolean allows(double[] targets) {
        return prior == null || prior.logDensity(Vectors.gather(targets, positions)) > Double.NEGATIVE_INFINITY;
    }
}
