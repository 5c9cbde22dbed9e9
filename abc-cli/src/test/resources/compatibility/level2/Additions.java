import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.approxbayes.api.*;
import org.approxbayes.core.posterior.*;
import org.approxbayes.core.stage.*;

/** A plug-in written against API level 2, which uses what that level added. Do not edit. */
public final class Additions {
    /** A reading is a formula of the parameters plus normal noise. The section gives both. */
    public static final class Gauge implements Model<double[]> {
        private final Prior prior;
        private final ToDoubleFunction<Parameters> mean;
        private final double noise;

        public Gauge() {
            this(Prior.of("mu", Distribution.normal(0, 1)), p -> p.get("mu"), 1);
        }

        private Gauge(Prior prior, ToDoubleFunction<Parameters> mean, double noise) {
            this.prior = prior;
            this.mean = mean;
            this.noise = noise;
        }

        public String name() { return "gauge"; }
        public Class<double[]> dataType() { return double[].class; }
        public Prior prior() { return prior; }
        public List<Statistic<double[]>> statistics() { return Statistic.elements("x"); }
        public List<Statistic<double[]>> optionalStatistics() { return List.of(new Square()); }
        public boolean forecasts() { return true; }

        public Outcome<double[]> simulate(Parameters p, RandomGenerator random) {
            return Outcome.of(new double[] {mean.applyAsDouble(p) + noise * random.nextGaussian()});
        }

        public Model<double[]> withSection(ModelSection section) {
            ModelSection.Value top = section.table();
            if (!top.isTable() || top.keys().isEmpty()) return this;
            ModelSection.Value parts = top.require("noise");
            if (!parts.isList()) throw parts.error("noise must be a list.");
            double variance = parts.items().stream().mapToDouble(ModelSection.Value::number).map(sd -> sd * sd).sum();
            double extra = top.get("extra").map(file -> file.file().numbers("sd").orElseThrow()[0]).orElse(0.0);
            double factor = top.setting(Setting.positive("factor", "Multiplies the noise.", 1));
            return new Gauge(
                    section.declaredPrior().orElse(prior),
                    section.formula(top.require("mean").text()),
                    factor * Math.sqrt(variance + extra * extra));
        }

        public List<DataFormat<double[]>> dataFormats() {
            return List.of(new DataFormat<>() {
                public String name() { return "dial"; }
                public Class<double[]> dataType() { return double[].class; }
                public boolean recognises(DataFile file) { return file.name().endsWith(".dial"); }
                public double[] read(DataFile file) { return new double[] {file.scan(lines -> lines.count())}; }
            });
        }

        public List<Remark> remarksOn(double[] observed) {
            return List.of(Remark.note("The dial was read."), new Remark("coarse-dial", "It has only whole marks."));
        }

        public Optional<Likelihood> likelihood(Map<String, Double> observed) {
            return Optional.of(new Likelihood() {
                public boolean exact() { return true; }

                public Value at(Parameters p, int effort, RandomGenerator random) {
                    double z = (observed.get("x") - mean.applyAsDouble(p)) / noise;
                    return new Value(-z * z / 2 - Math.log(noise * Math.sqrt(2 * Math.PI)), 50);
                }
            });
        }

        public void report(ModelReport report) {
            double[] x = {0, 1};
            double[] y = {1, 2};
            double average = report.overDraws(400, (p, random) -> mean.applyAsDouble(p)).stream().mapToDouble(m -> m).average().orElseThrow();
            report.section("Readings", "There is " + report.prior().unconstrained().parameters().size() + " parameter.", List.of(
                    Chart.of("readings", "time", "reading").line("line", 0, x, y).band("band", 1, x, y, new double[] {2, 3})
                            .points("points", 2, x, y).marker("marker", 3, report.observed().get("x"))
                            .area("area", 4, 0.3, new double[] {0, 1, 1}, new double[] {1, 1, 2})
                            .arrow("arrow", 5, 0, 1, 1.5).text("A", 0.5, 1.5).withLogY()));
            report.table("readings", List.of("ahead", "mean"), List.of(List.of(report.forecast(), average)), true);
            report.file("dial.txt", "raw data: " + report.observedData(double[].class).isPresent());
            report.warn("from-the-model", "The model has looked.");
        }
    }

    static final class Square implements Statistic<double[]> {
        public String name() { return "square"; }
        public Class<double[]> dataType() { return double[].class; }
        public boolean informative() { return false; }
        public double[] compute(double[] data) { return new double[] {data[0] * data[0]}; }
    }

    /** Weighs each row by a normal likelihood that is linear in the quantities. */
    public static final class Linear implements PosteriorEstimator {
        private static final Setting<Double> WIDEN = Setting.of("widen", "FACTOR", "Multiplies the SD.", 1.0, given -> Double.valueOf(given.toString()));
        private static final Setting<Boolean> LOUD = Setting.flag("loud", "Always warn.", false);
        private final Settings settings;

        public Linear() { this(Settings.DEFAULTS); }
        private Linear(Settings settings) { this.settings = settings; }

        public String name() { return "line"; }
        public List<Setting<?>> settings() { return List.of(WIDEN, LOUD); }
        public boolean costlyToFit() { return false; }
        public boolean guidesSampling() { return false; }

        public PosteriorEstimator configure(Settings given) {
            if (given.has(WIDEN) && given.get(WIDEN) <= 0) throw given.error(WIDEN, "widen must be above 0.");
            return new Linear(given);
        }

        public void check(List<String> quantities, List<String> statistics, long rows) {
            if (rows < 10) throw new InputException("there are too few rows.");
        }

        public Fit fit(TrainingSet table) {
            double[] weights = table.weights();
            double[][] fitted = table.leastSquares(table.values(), table.columns(), weights).predict(table.values());
            double[] variances = new double[fitted.length];
            for (int j = 0; j < fitted.length; j++) {
                for (int i = 0; i < weights.length; i++) {
                    variances[j] += weights[i] * Math.pow(settings.get(WIDEN) * (table.columns()[j][i] - fitted[j][i]), 2);
                }
                variances[j] /= Arrays.stream(weights).sum();
            }
            return observed -> {
                double[] logs = new double[weights.length];
                for (int j = 0; j < fitted.length; j++) {
                    for (int i = 0; i < logs.length; i++) logs[i] -= Math.pow(observed[j] - fitted[j][i], 2) / (2 * variances[j]);
                }
                JointSample sample = JointSample.reweighted(table, logs).withReason("A line was fitted.").asGlobal();
                return settings.get(LOUD) ? sample.withWarning("loud", "As asked.") : sample;
            };
        }
    }

    /** Replaces the stages that level 2 added. */
    public static final class Stages extends com.google.inject.AbstractModule {
        public static final List<TableStore.Row> KEPT = new ArrayList<>();

        @Override
        protected void configure() {
            bind(Checks.class).toInstance(table -> (observed, posterior) -> Verdict.NONE
                    .withObservationWarning(new Warning("first", table.quantities().size() + " quantity."))
                    .withWarning(new Warning("last", "Checked."))
                    .withGoodnessOfFit(0.5));
            bind(TableStore.class).toInstance(table -> {
                KEPT.forEach(table::restore);
                System.out.println("restored " + KEPT.size() + " rows of " + table.columns());
                return () -> KEPT.addAll(table.takeNewRows());
            });
            bind(ReportWriter.class).toInstance((findings, folder) -> System.out.println(
                    "wrote " + findings.warnings().stream().map(Warning::code).toList()));
        }
    }
}
