package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Statistic;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;

/** Small models and tables, and the reference data that may lie beside the checkout. */
public final class Fixtures {
    public static final Estimator FIXED =
            Estimator.auto().transform("none").parameterTransform("none").adjust("linear");

    public static final Estimator SCORE = Estimator.auto().recipe("score");

    private Fixtures() {}

    /** A model from a function; its data are its statistics. */
    public record Toy(
            Prior prior, List<String> outputs, BiFunction<Parameters, RandomGenerator, Outcome<double[]>> simulator)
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
        public List<Statistic<double[]>> statistics() {
            return Statistic.elements(outputs.toArray(String[]::new));
        }

        @Override
        public Outcome<double[]> simulate(Parameters parameters, RandomGenerator random) {
            return simulator.apply(parameters, random);
        }
    }

    public static Outcome<double[]> data(double... values) {
        return Outcome.of(values);
    }

    /** mu ~ N(0, 1) and x ~ N(mu, 1), so that mu given x is N(x / 2, 1 / 2). */
    public static Toy normal() {
        return normal(parameters -> {});
    }

    /** The hook is held where it does not make this another model. */
    public static Toy normal(Consumer<Parameters> before) {
        AtomicReference<Consumer<Parameters>> hook = new AtomicReference<>(before);
        return new Toy(Prior.of("mu", Distribution.normal(0, 1)), List.of("x"), (p, random) -> {
            hook.get().accept(p);
            return data(p.get("mu") + random.nextGaussian());
        });
    }

    public static double[] draws(int count, DoubleSupplier source) {
        return DoubleStream.generate(source).limit(count).toArray();
    }

    public static double[] noisy(double[] values, DoubleUnaryOperator function) {
        return Arrays.stream(values).map(function).toArray();
    }

    public static List<String> codes(Findings findings) {
        return findings.warnings().stream().map(Warning::code).toList();
    }

    public static JsonObject json(Findings findings, String parameter) {
        return JsonParser.parseString(findings.toJson())
                .getAsJsonObject()
                .getAsJsonObject("parameters")
                .getAsJsonObject(parameter);
    }

    public static Path shared(String name) {
        Path file = Path.of("../../shared/data", name);
        assertThat(Files.exists(file) || System.getenv("ABC_ALL_TOOLS") == null)
                .as("%s exists", file)
                .isTrue();
        assumeTrue(Files.exists(file), "the reference data are not in ../shared/data");
        return file;
    }
}
