package org.approxbayes.api.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Regression;
import org.approxbayes.api.TrainingSet;
import org.junit.jupiter.api.Test;

class PosteriorEstimatorContractTest {
    private record Toy(BiFunction<TrainingSet, double[], JointSample> answer) implements PosteriorEstimator {
        @Override
        public String name() {
            return "toy";
        }

        @Override
        public Fit fit(TrainingSet table) {
            return observed -> answer.apply(table, observed);
        }
    }

    /** The exact likelihood, raised to a power. */
    private static double[] logs(TrainingSet table, double[] observed, double power) {
        double[][] v = table.values();
        return IntStream.range(0, v[0].length)
                .mapToDouble(i -> -power
                        / 2
                        * (Math.pow((observed[0] - v[0][i] - v[1][i]) / 0.5, 2)
                                + Math.pow((observed[1] - v[0][i] + v[1][i]) / 1.2, 2)))
                .toArray();
    }

    private static JointSample exact(TrainingSet table, double[] observed) {
        return JointSample.reweighted(table, logs(table, observed, 1));
    }

    private static void assertRefused(String message, BiFunction<TrainingSet, double[], JointSample> answer) {
        assertThatThrownBy(() -> PosteriorEstimatorContract.verify(new Toy(answer)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(message);
    }

    @Test
    void theExactLikelihoodPassesAndEachKindOfFaultIsNamed() {
        PosteriorEstimatorContract.verify(new Toy(PosteriorEstimatorContractTest::exact));
        assertRefused("a table from the prior", (table, observed) -> JointSample.of(table.values(), table.weights()));
        assertRefused(
                "a table from the prior", (table, observed) -> JointSample.reweighted(table, logs(table, observed, 5)));
        assertRefused(
                "Use TrainingSet.weights",
                (table, observed) -> JointSample.of(
                        table.values(),
                        Arrays.stream(logs(table, observed, 1)).map(Math::exp).toArray()));
        assertRefused(
                "has 2 quantities",
                (table, observed) -> JointSample.of(Arrays.copyOf(table.values(), 2), table.weights()));
        assertRefused("outside its support", (table, observed) -> {
            JointSample sample = exact(table, observed);
            sample.values()[2][0] = 1.5;
            return sample;
        });
        assertRefused("arrays were changed", (table, observed) -> {
            table.columns()[0][0]++;
            return exact(table, observed);
        });
        assertRefused(
                "number of threads",
                (table, observed) -> JointSample.reweighted(table, logs(table, observed, 1 + 1e-9 * table.threads())));
        assertRefused("lost the dependence", (table, observed) -> {
            JointSample sample = exact(table, observed);
            double mean = NormalTable.posteriorMeans(observed)[1];
            Arrays.setAll(sample.values()[1], i -> 2 * mean - sample.values()[1][i]);
            return sample;
        });
    }

    @Test
    void aSampleThatIsNoDistributionCannotBeMade() {
        double[][] values = {{1, 2}};
        for (double[] weights : new double[][] {{0, 0}, {2, -1}, {1, Double.NaN}, {1, Double.POSITIVE_INFINITY}, {1}}) {
            assertThatThrownBy(() -> JointSample.of(values, weights)).isInstanceOf(IllegalArgumentException.class);
        }
        assertThatThrownBy(() -> JointSample.of(new double[][] {{Double.NaN}}, new double[] {1}))
                .hasMessageContaining("finite values");
    }

    @Test
    void thePlainLeastSquaresIsExactAndLeavesOutACollinearTerm() {
        double[] x = {0, 1, 2, 3, 4};
        double[] square = {0, 1, 4, 9, 16};
        // The last row is off the curve 1 + 2x - x^2, and has no weight.
        Regression fit = new GramSchmidt(
                new double[][] {x, x, square}, new double[][] {{1, 2, 1, -2, 99}}, new double[] {1, 2, 3, 4, 0});
        assertThat(fit.predict(new double[][] {{10}, {10}, {100}})[0][0]).isCloseTo(-79, within(1e-9));
    }
}
