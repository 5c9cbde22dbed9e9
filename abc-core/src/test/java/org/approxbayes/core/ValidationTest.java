package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Model;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.estimators.internal.check.GoodnessOfFit;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;
import org.junit.jupiter.api.Test;

class ValidationTest {
    /** Gives nearly all the weight to the two or three nearest rows. */
    public static final class Overconfident implements Kernel {
        @Override
        public String name() {
            return "spike";
        }

        @Override
        public double weight(double u) {
            return Math.exp(-300 * u);
        }
    }

    private static Analysis normal(Estimator estimator) {
        return Abc.create()
                .model(Fixtures.normal())
                .simulations(10_000)
                .cases(1000)
                .estimator(estimator);
    }

    @Test
    void aSoundEstimatorHasTheExactErrorAndCoverage() {
        Validation validation = normal(Estimator.paper()).validate();
        assertThat(validation.rmse("mu")).isCloseTo(Math.sqrt(0.5), withinPercentage(400 / Math.sqrt(2000)));
        assertThat(validation.coverage("mu", 0.95)).isCloseTo(0.95, within(4 * Math.sqrt(0.95 * 0.05 / 1000)));
        assertThat(validation.warnings()).isEmpty();
    }

    @Test
    void anOverconfidentEstimatorIsFlagged() {
        Validation spiked = Abc.create(binder -> binder.bind(Kernel.class).toInstance(new Overconfident()))
                .model(Fixtures.normal())
                .simulations(5000)
                .estimator(Fixtures.FIXED.adjust("none").accept(500))
                .validate();
        assertThat(Fixtures.codes(spiked)).containsExactly("overconfident");
    }

    @Test
    void nearTheObservationAWideWindowIsFlaggedAndRecalibrationMendsIt() {
        Estimator wide = Fixtures.FIXED.adjust("none").kernel("uniform").tolerance(0.95);
        assertThat(Fixtures.codes(normal(wide).observed(Map.of("x", 0)).validateNearObservation()))
                .containsExactly("underconfident");
        Model<double[]> sharp = new Fixtures.Toy(
                Prior.of("mu", Distribution.uniform(-10, 10)),
                List.of("x"),
                (p, random) -> Fixtures.data(p.get("mu") + random.nextGaussian()));
        ToDoubleFunction<Estimator> sd = estimator -> Abc.create()
                .model(sharp)
                .simulations(10_000)
                .observed(Map.of("x", 0))
                .estimator(estimator)
                .run()
                .marginal("mu")
                .sd();
        assertThat(sd.applyAsDouble(wide.tolerance(0.3))).isCloseTo(2, withinPercentage(6));
        assertThat(sd.applyAsDouble(wide.tolerance(0.3).with("recalibrate", "true")))
                .isCloseTo(1, withinPercentage(15));
    }

    @Test
    void aHeldOutRowSeesNeitherItselfNorItsCopy() {
        RandomGenerator random = new SplittableRandom(1);
        double[][] columns = Stream.generate(() -> Fixtures.draws(500, random::nextGaussian))
                .limit(2)
                .map(x ->
                        DoubleStream.concat(Arrays.stream(x), Arrays.stream(x)).toArray())
                .toArray(double[][]::new);
        Validation validation = Abc.create()
                .table(ReferenceTable.builder()
                        .parameter("theta", columns[0])
                        .statistic("s", columns[1])
                        .build())
                .cases(300)
                .estimator(Fixtures.FIXED.adjust("none").accept(1).kernel("uniform"))
                .validate();
        assertThat(validation.rmse("theta")).isCloseTo(Math.sqrt(2), withinPercentage(20));
        assertThat(validation.coverage("theta", 0.95)).isZero();
    }

    private static final Model<double[]> TWINS = new Fixtures.Toy(
            Prior.of("mu", Distribution.normal(0, 3)),
            List.of("x", "y"),
            (p, random) -> Fixtures.data(p.get("mu") + random.nextGaussian(), p.get("mu") + random.nextGaussian()));

    @Test
    void aWrongModelIsFlaggedByItsFitAndByItsPredictions() {
        Function<Double, Posterior> run = gap -> Abc.create()
                .model(TWINS)
                .simulations(5000)
                .observed(Map.of("x", gap, "y", -gap))
                .estimator(Estimator.paper())
                .predictiveChecks(2000)
                .run();
        assertThat(Fixtures.codes(run.apply(4.5))).contains("poor-fit", "predictive-misfit");
        assertThat(run.apply(0.3).warnings()).isEmpty();
    }

    /** The 499 rows of the null distribution add their own error, so the bound is on the mean and on the tail. */
    @Test
    void underTheModelFitPValuesAreUniform() {
        ReferenceTable table = Abc.create().model(TWINS).simulations(3500).simulate();
        Table all = new Table(List.of(Target.bare("mu", table.column("mu"))), table.statistics(), new double[][] {
            table.column("x"), table.column("y")
        });
        GoodnessOfFit fit = GoodnessOfFit.of(all.subset(Vectors.range(3000)), Workers.SERIAL)
                .orElseThrow();
        double[] pValues = IntStream.range(3000, 3500)
                .mapToDouble(i -> fit.pValue(Observation.of("", table.statistics(), Vectors.row(all.columns(), i))))
                .toArray();
        assertThat(Vectors.mean(pValues)).isCloseTo(0.5, within(4 * Math.sqrt(2.0 / 12 / 500)));
        assertThat(Arrays.stream(pValues).filter(p -> p < 0.1).count() / 500.0)
                .isCloseTo(0.1, within(4 * Math.sqrt(2 * 0.09 / 500)));
    }

    @Test
    void onCoalTheNoiseIsRankedLastAndIntervalsCover() {
        Supplier<Analysis> coal =
                () -> Abc.create().table(Fixtures.shared("coal/table.csv.gz")).parameters("theta", "rho");
        Validation validation = coal.get()
                .cases(1000)
                .estimator(Estimator.auto().accept(1000).transform("none").adjust("linear"))
                .validate();
        assertThat(List.of(validation.coverage("theta", 0.95), validation.coverage("rho", 0.95)))
                .allMatch(share -> share >= 0.93 && share <= 0.97);
        Posterior selected = coal.get()
                .observed(Fixtures.shared("coal/observed.csv"))
                .observedRow(1)
                .estimator(Estimator.paper().transform("none").summaries("subset"))
                .run();
        assertThat(Fixtures.json(selected, "theta").get("ranking").toString()).endsWith("\"unif\"]");
    }
}
