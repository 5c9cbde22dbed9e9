package org.approxbayes.estimators.internal.method.auto;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.api.JointSample;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.inference.Rival;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.results.internal.RecipeChoice;

/** An estimate with the reason for its recipe. */
record ChosenEstimate(Estimate estimate, RecipeChoice why, Supplier<List<Rival>> others) implements Estimate {
    @Override
    public Optional<RecipeChoice> choice() {
        return Optional.of(why);
    }

    @Override
    public List<Margin> margins() {
        return estimate.margins();
    }

    @Override
    public JointSample joint() {
        return estimate.joint();
    }

    @Override
    public String recipe() {
        return estimate.recipe();
    }

    @Override
    public String kernel() {
        return estimate.kernel();
    }

    @Override
    public List<String> citations() {
        return estimate.citations();
    }

    @Override
    public Optional<HeldOutRanks> ranks() {
        return estimate.ranks();
    }

    @Override
    public List<Rival> rivals() {
        return Stream.concat(estimate.rivals().stream(), others.get().stream()).toList();
    }

    @Override
    public OptionalDouble tempering() {
        return estimate.tempering();
    }

    @Override
    public Optional<IntFunction<double[][]>> draws() {
        return estimate.draws();
    }
}
