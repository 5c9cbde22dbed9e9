package org.approxbayes.api.testing;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;
import org.junit.jupiter.api.Test;

class ModelContractTest {
    private record Toy(Supplier<String> statistic, Function<RandomGenerator, Outcome<double[]>> simulator)
            implements Model<double[]> {
        @Override
        public String name() {
            return "toy";
        }

        @Override
        public Class<double[]> dataType() {
            return double[].class;
        }

        @Override
        public Prior prior() {
            return Prior.of("a", Distribution.uniform(0, 1));
        }

        @Override
        public List<Quantity> latent() {
            return List.of(new Quantity("age", Support.POSITIVE));
        }

        @Override
        public List<Statistic<double[]>> statistics() {
            return Statistic.elements(statistic.get());
        }

        @Override
        public Outcome<double[]> simulate(Parameters parameters, RandomGenerator random) {
            return simulator.apply(random);
        }
    }

    private static Outcome<double[]> of(double value) {
        return Outcome.of(new double[] {value}, 1);
    }

    private static void assertBreach(Toy model, String message) {
        assertThatThrownBy(() -> ModelContract.verify(model))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(message);
    }

    @Test
    void passesASoundModel() {
        assertThatCode(() -> ModelContract.verify(new Toy(() -> "x", random -> of(random.nextDouble()))))
                .doesNotThrowAnyException();
    }

    @Test
    void catchesEachBreach() {
        AtomicInteger calls = new AtomicInteger();
        Thread first = Thread.currentThread();
        assertBreach(new Toy(() -> "x", random -> of(calls.incrementAndGet())), "same seed");
        assertBreach(new Toy(() -> "x", random -> of(Thread.currentThread().equals(first) ? 0 : 1)), "several threads");
        assertBreach(new Toy(() -> "x", random -> Outcome.of(new double[] {0}, -1)), "age = -1.0 is outside");
        assertBreach(new Toy(() -> "x", random -> of(Double.NaN)), "x = NaN");
        assertBreach(new Toy(() -> "x" + calls.incrementAndGet(), random -> of(0)), "names changed");
        assertBreach(new Toy(() -> "a", random -> of(0)), "distinct names");
        assertBreach(new Toy(() -> "x", random -> Outcome.discarded()), "discarded");
    }
}
