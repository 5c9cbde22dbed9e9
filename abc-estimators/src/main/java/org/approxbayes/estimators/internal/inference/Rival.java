package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;

/**
 * Another answer to the same observation.
 *
 * @param margins one for each quantity
 * @param loss how many nats worse it is on held-out rows, so that it is expected to differ; 0 if it is as good
 * @param member whether it is one network of the ensemble that answered, and not another estimator
 */
public record Rival(String name, List<WeightedSample> margins, double loss, boolean member) {
    /** Empty if the other estimator cannot answer, which says nothing against the one that can. */
    public static Optional<Rival> of(String name, Supplier<Estimate> estimate, double loss) {
        try {
            return Optional.of(new Rival(
                    name,
                    estimate.get().margins().stream()
                            .map(margin -> margin.smoothed().sample())
                            .toList(),
                    loss,
                    false));
        } catch (InputException e) {
            return Optional.empty();
        }
    }
}
