package org.approxbayes.epi.internal;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.approxbayes.api.Derived;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;
import org.approxbayes.epi.Clusters;

/** The model of Tanaka and others (2006), with the prior of Blum (2010). Rates are per case and year. */
public final class BirthDeathMutation implements Model<Clusters> {
    private static final Setting<Integer> SAMPLE_SIZE =
            Setting.integer("sample_size", "isolates sampled", 473, 1, 10_000_000);
    private static final Setting<Integer> STOPPING_SIZE =
            Setting.integer("stopping_size", "cases at which the outbreak is sampled", 10_000, 2, 100_000_000);
    private static final Setting<Double> THETA_MEAN =
            Setting.positive("theta_mean", "prior mean of the mutation rate, per year", 0.2);
    private static final Setting<Double> THETA_SD =
            Setting.positive("theta_sd", "prior standard deviation of the mutation rate", 0.07);
    private static final Setting<String> ALGORITHM = Setting.choice(
            "algorithm", "backward (fast) or forward (event by event); both have the same law", "backward", "forward");

    private final int sampleSize;
    private final int stoppingSize;
    private final boolean forward;
    private final Prior prior;

    public BirthDeathMutation() {
        this(Settings.DEFAULTS);
    }

    private BirthDeathMutation(Settings settings) {
        sampleSize = settings.get(SAMPLE_SIZE);
        stoppingSize = settings.get(STOPPING_SIZE);
        forward = settings.get(ALGORITHM).equals("forward");
        if (sampleSize > stoppingSize) {
            throw new InputException("sample_size (" + sampleSize + ") exceeds stopping_size (" + stoppingSize
                    + "). Raise stopping_size.");
        }
        ContinuousDistribution theta = TruncatedNormalDistribution.of(
                settings.get(THETA_MEAN), settings.get(THETA_SD), 0, Double.POSITIVE_INFINITY);
        // Dirichlet(1, 1, 1) shares give (alpha, delta) / theta the density 2 / (1 + x + y)^3: two Lomax factors.
        prior = Prior.of(
                        "theta",
                        Distribution.of(
                                Support.POSITIVE,
                                random -> theta.createSampler(random::nextLong).sample(),
                                theta::logDensity))
                .and("delta", Support.POSITIVE, p -> lomax(1, p.get("theta")))
                .and("alpha", Support.POSITIVE, p -> lomax(2, p.get("theta") + p.get("delta")))
                .require("delta < alpha", p -> p.get("delta") < p.get("alpha"))
                .listedAs("alpha", "delta", "theta");
    }

    private static Distribution lomax(double shape, double scale) {
        return Distribution.of(
                Support.POSITIVE,
                random -> scale * Math.expm1(random.nextExponential() / shape),
                x -> Math.log(shape / scale) - (shape + 1) * Math.log1p(x / scale));
    }

    @Override
    public String name() {
        return "birth-death-mutation";
    }

    @Override
    public String description() {
        return "transmission and mutation of a pathogen, sampled as genotype clusters";
    }

    @Override
    public String citation() {
        return "Tanaka, Francis, Luciani and Sisson (2006), Genetics 173: the birth-death-mutation model";
    }

    @Override
    public Class<Clusters> dataType() {
        return Clusters.class;
    }

    @Override
    public Prior prior() {
        return prior;
    }

    @Override
    public List<Statistic<Clusters>> statistics() {
        return List.of(new ClusterStatistic.Genotypes(), new ClusterStatistic.Homozygosity());
    }

    @Override
    public List<Derived> derived() {
        return List.of(
                Derived.of("transmission_rate", Support.POSITIVE, p -> p.get("alpha") - p.get("delta")),
                Derived.of("doubling_time", Support.POSITIVE, p -> Math.log(2) / (p.get("alpha") - p.get("delta"))),
                Derived.of("R0", Support.above(1), p -> p.get("alpha") / p.get("delta")));
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(SAMPLE_SIZE, STOPPING_SIZE, THETA_MEAN, THETA_SD, ALGORITHM);
    }

    @Override
    public Model<Clusters> configure(Settings settings) {
        return new BirthDeathMutation(settings);
    }

    @Override
    public Map<String, String> settingsOf(Clusters observed) {
        return Map.of(SAMPLE_SIZE.name(), Integer.toString(observed.isolates()));
    }

    @Override
    public Outcome<Clusters> simulate(Parameters parameters, RandomGenerator random) {
        Outbreak outbreak = new Outbreak(
                parameters.get("alpha"), parameters.get("delta"), parameters.get("theta"), stoppingSize, sampleSize);
        return forward ? ForwardSimulator.simulate(outbreak, random) : BackwardSimulator.simulate(outbreak, random);
    }
}
