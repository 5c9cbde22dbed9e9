package org.approxbayes.estimators.internal.method.learned;

import java.util.List;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.MarginalFit;
import org.approxbayes.estimators.internal.inference.TrainingData;

/** What the two learned recipes share. */
public abstract class LearnedEstimator implements PosteriorEstimator {
    private final Networks.Need need;
    private final double effort;

    LearnedEstimator(Networks.Need need, Settings settings) {
        this.need = need;
        this.effort = settings.get(Effort.FACTOR);
    }

    abstract Estimate estimate(Networks networks, double[] observed);

    @Override
    public List<Setting<?>> settings() {
        return List.of(Effort.FACTOR);
    }

    @Override
    public void check(List<String> quantities, List<String> statistics, long rows) {
        if (rows < Networks.FEWEST_ROWS) {
            throw Networks.tooFew(name(), rows);
        }
    }

    /** {@link LearnedGuide} does, so that one table serves every recipe and effort. */
    @Override
    public boolean guidesSampling() {
        return false;
    }

    @Override
    public Fit fit(TrainingSet set) {
        TrainingData data = TrainingData.of(set);
        Networks.require(name(), data);
        Networks networks = new Networks(data, Effort.of(data, effort), need);
        return new MarginalFit(set, data.cloud()) {
            @Override
            public Estimate estimate(double[] observed) {
                return LearnedEstimator.this.estimate(networks, observed);
            }
        };
    }
}
