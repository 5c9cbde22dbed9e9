package org.approxbayes.estimators.internal.method.learned;

import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.support.internal.Vectors;

/**
 * Tells a sequential sampler where the posterior is, by a briefly trained likelihood. Stored tables are resumed by asking it
 * again, so a change to any bit of its answers needs a new {@link #VERSION}, and this one must stay.
 */
public final class LearnedGuide implements PosteriorEstimator {
    /** If the posterior's region holds this share of the rows, simulating near it would not even double them. */
    private static final double MOST_ROWS = 0.5;

    public static final String VERSION = "learned-1";

    private final PosteriorEstimator fallback;

    /** {@code fallback} serves while there is too little to learn from. */
    public LearnedGuide(PosteriorEstimator fallback) {
        this.fallback = fallback;
    }

    @Override
    public String name() {
        return VERSION;
    }

    @Override
    public Fit fit(TrainingSet set) {
        TrainingData data = TrainingData.of(set);
        if (data.table().rows() < Networks.FEWEST_ROWS || Quantities.modelled(data).length == 0) {
            return fallback.fit(set);
        }
        Networks networks = new Networks(data, Effort.GUIDE, Networks.Need.GUIDE);
        return observed -> {
            LearnedSample sample = new LikelihoodSampling(networks, observed, true, 1).sample();
            JointSample joint = JointSample.of(networks.quantities().padded(sample.values()), sample.weights());
            boolean fromPrior = Vectors.min(data.weights()) == Vectors.max(data.weights());
            return fromPrior && sample.localRows() >= MOST_ROWS * data.table().rows() ? joint.asGlobal() : joint;
        };
    }
}
