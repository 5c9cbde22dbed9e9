package org.approxbayes.estimators.internal.method.auto;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.approxbayes.api.JointSample;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.results.internal.RecipeChoice;

/** An estimate with the reason for its recipe. */
record ChosenEstimate(Estimate estimate, RecipeChoice why) implements Estimate {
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
    public boolean unevenWeights() {
        return estimate.unevenWeights();
    }

    @Override
    public Optional<IntFunction<double[][]>> draws() {
        return estimate.draws();
    }
}
