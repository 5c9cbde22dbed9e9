package org.approxbayes.estimators.internal.method.score;

import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.local.LocalFit;
import org.approxbayes.estimators.internal.method.local.Method;

/** The score recipe as a sequential sampler's guide. Stored tables are resumed by asking it again, so no bit of its answers may change. */
public record ScoreGuide(Method method) implements PosteriorEstimator {
    @Override
    public String name() {
        return ScoreEstimator.NAME;
    }

    @Override
    public Fit fit(TrainingSet set) {
        TrainingData data = TrainingData.of(set);
        return new LocalFit(set, data.with(data.table().withoutAtoms()), method, ScoreSelection::select, false);
    }
}
