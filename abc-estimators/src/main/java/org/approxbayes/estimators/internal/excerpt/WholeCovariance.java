package org.approxbayes.estimators.internal.excerpt;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.approxbayes.estimators.internal.numerics.window.MappedSpace;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.jspecify.annotations.Nullable;

/** The covariance matrix of the statistics, each under one transformation. */
final class WholeCovariance implements Figure {
    private final List<List<String>> names;
    private final List<Feature> features;
    private @Nullable Covariances gathered;

    /** Each of the {@code names} is a statistic's and its transformation's. */
    WholeCovariance(List<List<String>> names, List<Feature> features) {
        this.names = names;
        this.features = features;
    }

    @Override
    public List<Gatherer> next(Function<Feature, double[]> sample) {
        if (gathered != null) {
            return List.of();
        }
        gathered = new Covariances(
                features,
                features.stream().map(sample).mapToDouble(WholeScale::middle).toArray(),
                Double.POSITIVE_INFINITY);
        return List.of(gathered);
    }

    @Override
    public void absorb() {}

    @Override
    public void report(Map<List<String>, Double> known) {
        for (int i = 0; i < names.size(); i++) {
            for (int j = 0; j < names.size(); j++) {
                known.put(
                        MappedSpace.covarianceKey(names.get(i), names.get(j)),
                        requireNonNull(gathered).covariance(i, j));
            }
        }
    }
}
