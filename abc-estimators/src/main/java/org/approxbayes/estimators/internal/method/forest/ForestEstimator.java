package org.approxbayes.estimators.internal.method.forest;

import java.util.List;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.api.Weighting;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.options.Options;

/** A quantile regression forest for each quantity. */
public final class ForestEstimator implements PosteriorEstimator {
    private static final Weighting FOREST = new QuantileForest();

    private final int trees;

    public ForestEstimator() {
        this(Settings.DEFAULTS);
    }

    private ForestEstimator(Settings settings) {
        trees = settings.get(Options.TREES);
    }

    public int trees() {
        return trees;
    }

    @Override
    public String name() {
        return FOREST.name();
    }

    @Override
    public String description() {
        return FOREST.description();
    }

    @Override
    public String citation() {
        return FOREST.citation();
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(Options.TREES);
    }

    @Override
    public PosteriorEstimator configure(Settings settings) {
        return new ForestEstimator(settings);
    }

    @Override
    public Fit fit(TrainingSet table) {
        TrainingData data = TrainingData.of(table);
        return new WeightingFit(table, data, FOREST, trees, "none", data.constraint());
    }
}
