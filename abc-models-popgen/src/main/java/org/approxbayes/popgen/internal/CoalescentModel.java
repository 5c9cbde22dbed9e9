package org.approxbayes.popgen.internal;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;
import org.approxbayes.popgen.internal.reading.SampleSpectrum;

/** The coalescent for a haploid population of present size N; each subclass supplies a history. */
public abstract class CoalescentModel implements Model<Sample> {
    static final Setting<Integer> SAMPLE_SIZE = Setting.integer("sample_size", "sequences sampled", 10, 2, 20_000);
    private static final Setting<Integer> LOCI =
            Setting.integer("loci", "independent loci; statistics and tmrca are means over them", 1, 1, 1_000_000);
    private static final Setting<Double> MUTATION_RATE =
            Setting.positive("mutation_rate", "mutations per generation in one whole locus", 1.8e-3);
    private static final Setting<Double> MAX_SIZE =
            Setting.positive("N_max", "upper bound of the uniform prior of N", 10_000);

    private final int sampleSize;
    private final int loci;
    private final double mutationRate;
    final Prior sizePrior;

    CoalescentModel(Settings settings) {
        sampleSize = settings.get(SAMPLE_SIZE);
        loci = settings.get(LOCI);
        mutationRate = settings.get(MUTATION_RATE);
        sizePrior = Prior.of("N", Distribution.uniform(0, settings.get(MAX_SIZE)));
    }

    abstract History history(Parameters parameters);

    @Override
    public Class<Sample> dataType() {
        return Sample.class;
    }

    @Override
    public List<Quantity> latent() {
        return List.of(new Quantity("tmrca", Support.POSITIVE));
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(SAMPLE_SIZE, LOCI, MUTATION_RATE, MAX_SIZE);
    }

    @Override
    public List<Statistic<Sample>> statistics() {
        return List.of(
                new LocusStatistic.SegregatingSites(),
                new LocusStatistic.Diversity(),
                new LocusStatistic.TajimaD(),
                new LocusStatistic.Haplotypes());
    }

    @Override
    public Map<String, String> settingsOf(Sample observed) {
        String count = Integer.toString(observed.loci().size());
        return observed.sequences() == 0
                ? Map.of(LOCI.name(), count)
                : Map.of(SAMPLE_SIZE.name(), Integer.toString(observed.sequences()), LOCI.name(), count);
    }

    @Override
    public List<DataFormat<Sample>> dataFormats() {
        return List.of(new SampleSpectrum(loci));
    }

    @Override
    public Outcome<Sample> simulate(Parameters parameters, RandomGenerator random) {
        for (double value : parameters.values()) {
            if (value < 0) {
                throw new IllegalArgumentException("sizes, times and rates must not be negative");
            }
        }
        History history = history(parameters);
        Locus[] sampled = new Locus[loci];
        double tmrca = 0;
        for (int i = 0; i < loci; i++) {
            Genealogy tree = Genealogy.simulate(sampleSize, mutationRate, history, random);
            sampled[i] = tree.locus();
            tmrca += tree.tmrca();
        }
        return Outcome.of(new Sample(List.of(sampled)), tmrca / loci);
    }

    /** The model of Blum (2010), example 2. */
    public static final class Constant extends CoalescentModel {
        public Constant() {
            this(Settings.DEFAULTS);
        }

        private Constant(Settings settings) {
            super(settings);
        }

        @Override
        public String name() {
            return "coalescent";
        }

        @Override
        public String description() {
            return "DNA sequences from a population of constant size";
        }

        @Override
        public Model<Sample> configure(Settings settings) {
            return new Constant(settings);
        }

        @Override
        public Prior prior() {
            return sizePrior;
        }

        @Override
        public List<Statistic<Sample>> statistics() {
            return List.of(new LocusStatistic.SegregatingSites(), new LocusStatistic.Rho());
        }

        @Override
        History history(Parameters parameters) {
            return History.constant(parameters.get("N"));
        }
    }

    public static final class Growth extends CoalescentModel {
        public Growth() {
            this(Settings.DEFAULTS);
        }

        private Growth(Settings settings) {
            super(settings);
        }

        @Override
        public String name() {
            return "coalescent-growth";
        }

        @Override
        public String description() {
            return "DNA sequences from a population that grew exponentially to size N";
        }

        @Override
        public Model<Sample> configure(Settings settings) {
            return new Growth(settings);
        }

        @Override
        public Prior prior() {
            return sizePrior.and("growth_rate", Distribution.logUniform(1e-4, 1e-2));
        }

        @Override
        History history(Parameters parameters) {
            return History.growth(parameters.get("N"), parameters.get("growth_rate"));
        }
    }

    public static final class Bottleneck extends CoalescentModel {
        public Bottleneck() {
            this(Settings.DEFAULTS);
        }

        private Bottleneck(Settings settings) {
            super(settings);
        }

        @Override
        public String name() {
            return "coalescent-bottleneck";
        }

        @Override
        public String description() {
            return "DNA sequences from a population that shrank for a while, then recovered";
        }

        @Override
        public Model<Sample> configure(Settings settings) {
            return new Bottleneck(settings);
        }

        @Override
        public Prior prior() {
            return sizePrior
                    .and("recovery_time", Distribution.uniform(0, 1000))
                    .and("duration", Distribution.uniform(50, 500))
                    .and("size_fraction", Distribution.logUniform(0.01, 0.5));
        }

        @Override
        History history(Parameters p) {
            return History.bottleneck(p.get("N"), p.get("recovery_time"), p.get("duration"), p.get("size_fraction"));
        }
    }
}
