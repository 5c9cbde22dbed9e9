import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.*;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;

/** A plug-in written against API level 1, with one of each extension. Do not edit. */
public final class Everything {
    public static final class Waits implements Model<double[]> {
        private static final Setting<Integer> SIZE = Setting.integer("size", "waits observed", 10, 1, 1000);
        private final int size;

        public Waits() { this(Settings.DEFAULTS); }
        private Waits(Settings settings) { size = settings.get(SIZE); }

        public String name() { return "waits"; }
        public Class<double[]> dataType() { return double[].class; }
        public List<Setting<?>> settings() { return List.of(SIZE); }
        public Model<double[]> configure(Settings settings) { return new Waits(settings); }
        public Map<String, String> settingsOf(double[] data) { return Map.of("size", "" + data.length); }
        public List<Quantity> latent() { return List.of(new Quantity("first", Support.POSITIVE)); }
        public List<Derived> derived() { return List.of(Derived.of("scale", Support.POSITIVE, p -> 1 / p.get("rate"))); }

        public Prior prior() {
            return Prior.of("rate", Distribution.exponential(1)).require("rate > 0.01", p -> p.get("rate") > 0.01);
        }

        public List<Statistic<double[]>> statistics() {
            return List.of(Statistic.of("total", double[].class, x -> Arrays.stream(x).sum()));
        }

        public Outcome<double[]> simulate(Parameters p, RandomGenerator random) {
            double[] waits = IntStream.range(0, size).mapToDouble(i -> random.nextExponential() / p.get("rate")).toArray();
            return random.nextInt(10) == 0 ? Outcome.discarded() : Outcome.of(waits, waits[0]);
        }
    }

    public static final class Sites implements Statistic<Sample> {
        public String name() { return "sites"; }
        public Class<Sample> dataType() { return Sample.class; }
        public double[] compute(Sample sample) { return new double[] {sample.mean(Locus::segregatingSites)}; }
    }

    public static final class Tally implements DataFormat<double[]> {
        public String name() { return "tally"; }
        public Class<double[]> dataType() { return double[].class; }
        public boolean recognises(DataFile file) { return file.lines().get(0).text().startsWith("|"); }
        public double[] read(DataFile file) { return file.lines().stream().mapToDouble(line -> line.text().length()).toArray(); }
    }

    public static final class Root implements Transformation {
        public String name() { return "cbrt"; }
        public double apply(double value) { return Math.cbrt(value); }
    }

    public static final class Cubic implements Adjustment {
        public String name() { return "cubic"; }
        public int coefficients(int d) { return (d + 1) * (d + 2) * (d + 3) / 6; }
        public Regression fit(Neighbourhood rows) { return rows.leastSquares(Basis.polynomial(3)); }
    }

    public static final class Tricube implements Kernel {
        public String name() { return "tricube"; }
        public double weight(double u) { return Math.pow(1 - u * u * u, 3); }
    }

    public static final class First implements Summariser {
        public String name() { return "first"; }
        public Projection fit(Neighbourhood rows) { return statistics -> new double[][] {statistics[0]}; }
    }

    public static final class Close implements Weighting {
        public String name() { return "close"; }

        public Weigher fit(double[][] statistics, double[] response, int size, RandomGenerator random, int threads) {
            return observed -> Arrays.stream(statistics[0]).map(x -> Math.abs(x - observed[0]) < 0.6 ? 1 : 0).toArray();
        }
    }

    public static final class Coin implements Classifier {
        public String name() { return "coin"; }
        public Reach reach() { return Reach.TABLE; }
        public Fit fit(Neighbourhood rows, int size, int threads) { return point -> new double[] {0.25, 0.75}; }
    }

    public static final class Narrow implements Sampler {
        public String name() { return "narrow"; }

        public void run(Campaign campaign) {
            double[][] rows = Stream.generate(() -> new double[] {0.02 + 4 * campaign.random().nextDouble()})
                    .limit(campaign.remaining()).toArray(double[][]::new);
            campaign.simulate(rows);
            campaign.weigh(Arrays.stream(rows).mapToDouble(campaign.prior()::logDensity).toArray(), 0);
        }
    }

    public static final class Parcels implements Backend {
        public String name() { return "parcels"; }
        public void run(Batch batch) { batch.accept(batch.parcel(0, batch.size()).simulate(batch.files())); }
    }
}
