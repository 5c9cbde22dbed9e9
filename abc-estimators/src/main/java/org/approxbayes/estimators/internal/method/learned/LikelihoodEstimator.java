package org.approxbayes.estimators.internal.method.learned;

import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Settings;
import org.approxbayes.estimators.internal.inference.Estimate;

/** Learns the density of the statistics given the quantities, and multiplies the prior by it. */
public final class LikelihoodEstimator extends LearnedEstimator {
    public static final String NAME = "learned-likelihood";

    static final String CITATION = "Papamakarios, Sterratt and Murray (2019), AISTATS: neural likelihood estimation";

    public LikelihoodEstimator() {
        this(Settings.DEFAULTS);
    }

    private LikelihoodEstimator(Settings settings) {
        super(Networks.Need.BOTH, settings);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "networks learn the density of the statistics given the parameters";
    }

    @Override
    public String citation() {
        return CITATION;
    }

    @Override
    public PosteriorEstimator configure(Settings settings) {
        return new LikelihoodEstimator(settings);
    }

    @Override
    Estimate estimate(Networks networks, double[] observed) {
        Contrasts contrasts = new Contrasts(networks, observed);
        return LearnedEstimate.byLikelihood(
                networks, observed, contrasts, contrasts.calibratedPower().orElse(1));
    }
}
