package org.approxbayes.bench.internal.paper;

import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;

/** The paper's three examples, with its settings. */
public final class PaperStudy {
    static final int SIMULATIONS = 20_000;
    static final Estimator PAPER = Estimator.paper().accept(500).scale("sd");

    private PaperStudy() {}

    public static Study run(StudyOptions conditions) {
        Study study = new Study("Blum (2010), recomputed", conditions);
        study.say(
                "Every run has 20,000 simulations, 500 accepted, the Epanechnikov kernel and statistics scaled by their SD, unless stated. \"Ours\" is the median over seeds, with the SD between them. "
                        + "A value of the paper reproduces if it lies within three of those SDs, plus its own rounding.");
        GaussianExample.run(conditions, study);
        CoalescentExample.run(conditions, study);
        TuberculosisExample.run(conditions, study);
        return study;
    }
}
