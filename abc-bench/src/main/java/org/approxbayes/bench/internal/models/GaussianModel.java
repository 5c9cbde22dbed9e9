package org.approxbayes.bench.internal.models;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;
import org.approxbayes.core.internal.model.PriorText;
import org.approxbayes.support.internal.Vectors;

/** Example 1 of Blum (2010): a normal sample, with sigma2 ~ 1 / chi-squared(df) and mu ~ N(0, sigma2). */
public final class GaussianModel implements Model<double[]> {
    private static final Setting<Integer> SAMPLE_SIZE =
            Setting.integer("sample_size", "values in the sample", 50, 2, 10_000_000);
    private static final Setting<Double> PRIOR_DF =
            Setting.positive("prior_df", "degrees of freedom of the inverse chi-squared prior of sigma2", 1);

    private final int size;
    private final double df;

    public GaussianModel() {
        this(Settings.DEFAULTS);
    }

    private GaussianModel(Settings settings) {
        size = settings.get(SAMPLE_SIZE);
        df = settings.get(PRIOR_DF);
    }

    @Override
    public String name() {
        return "gaussian";
    }

    @Override
    public String description() {
        return "a normal sample with a conjugate prior, whose posterior is known exactly";
    }

    @Override
    public Class<double[]> dataType() {
        return double[].class;
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(SAMPLE_SIZE, PRIOR_DF);
    }

    @Override
    public Model<double[]> configure(Settings settings) {
        return new GaussianModel(settings);
    }

    @Override
    public Map<String, String> settingsOf(double[] observed) {
        return Map.of(SAMPLE_SIZE.name(), Integer.toString(observed.length));
    }

    @Override
    public Prior prior() {
        return Prior.of("sigma2", new PriorText("invgamma(" + df / 2 + ", 0.5)", List.of()).distribution())
                .and("mu", Support.REAL, p -> Distribution.normal(0, Math.sqrt(p.get("sigma2"))))
                .listedAs("mu", "sigma2");
    }

    @Override
    public List<Statistic<double[]>> statistics() {
        return List.of(
                Statistic.of("mean", double[].class, Vectors::mean), Statistic.of("variance", double[].class, x -> {
                    double[] centred = Vectors.shifted(x, Vectors.mean(x), 1);
                    return Vectors.dot(centred, centred) / (x.length - 1);
                }));
    }

    @Override
    public Outcome<double[]> simulate(Parameters parameters, RandomGenerator random) {
        double mu = parameters.get("mu");
        double sigma = Math.sqrt(parameters.get("sigma2"));
        double[] sample = new double[size];
        Arrays.setAll(sample, i -> mu + sigma * random.nextGaussian());
        return Outcome.of(sample);
    }

    @Override
    public Optional<DoubleUnaryOperator> exactQuantiles(String quantity, Map<String, Double> observed) {
        Double mean = observed.get("mean");
        Double variance = observed.get("variance");
        if (mean == null || variance == null) {
            return Optional.empty();
        }
        double shrink = size / (size + 1.0);
        double squares = 1 + (size - 1) * variance + shrink * mean * mean;
        return switch (quantity) {
            case "sigma2" ->
                Optional.of(p -> squares / ChiSquaredDistribution.of(df + size).inverseSurvivalProbability(p));
            case "mu" ->
                Optional.of(p -> shrink * mean
                        + Math.sqrt(squares / (df + size) / (size + 1))
                                * TDistribution.of(df + size).inverseCumulativeProbability(p));
            default -> Optional.empty();
        };
    }
}
