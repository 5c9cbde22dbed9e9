package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.approxbayes.api.JointSample;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.results.internal.RecipeChoice;

/** An estimator's answer, with a sample of its own for each quantity. Validation asks for the margins alone. */
public interface Estimate {
    List<Margin> margins();

    /** Its margins agree with {@link #margins}. It carries the estimator's warnings. */
    JointSample joint();

    /** The estimator that answered, which may be one that the user's recipe chose. */
    String recipe();

    /** Why that estimator, if it was chosen from the data. */
    default Optional<RecipeChoice> choice() {
        return Optional.empty();
    }

    /** Gives so many equally weighted draws as {@code [quantity][draw]}, if the estimator can do better than smooth its sample. */
    default Optional<IntFunction<double[][]>> draws() {
        return Optional.empty();
    }

    default String kernel() {
        return "none";
    }

    /** For the parts that were used, beside the estimator's own citation. */
    default List<String> citations() {
        return List.of();
    }

    /** How the estimator fares on held-out rows near the observation; empty if it must be fitted again to learn that. */
    default Optional<HeldOutRanks> ranks() {
        return Optional.empty();
    }

    /** Other answers to the same observation, which should agree with this one. */
    default List<Rival> rivals() {
        return List.of();
    }

    /** The power below 1 to which the likelihood was raised, if that was needed for calibration. */
    default OptionalDouble tempering() {
        return OptionalDouble.empty();
    }
}
