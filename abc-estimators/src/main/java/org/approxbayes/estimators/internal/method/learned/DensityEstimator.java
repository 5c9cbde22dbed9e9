package org.approxbayes.estimators.internal.method.learned;

import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Settings;
import org.approxbayes.estimators.internal.inference.Estimate;

/** Learns the density of the quantities given the statistics, which is the posterior itself. */
public final class DensityEstimator extends LearnedEstimator {
    public static final String NAME = "learned-posterior";

    static final String CITATION = "Papamakarios and Murray (2016), NeurIPS: neural posterior estimation";

    public DensityEstimator() {
        this(Settings.DEFAULTS);
    }

    private DensityEstimator(Settings settings) {
        super(Networks.Need.POSTERIOR, settings);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "networks learn the density of the parameters given the statistics";
    }

    @Override
    public String citation() {
        return CITATION;
    }

    @Override
    public PosteriorEstimator configure(Settings settings) {
        return new DensityEstimator(settings);
    }

    @Override
    Estimate estimate(Networks networks, double[] observed) {
        return LearnedEstimate.byPosterior(networks, observed, () -> new Contrasts(networks, observed));
    }
}
