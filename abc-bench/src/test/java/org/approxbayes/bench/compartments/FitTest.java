package org.approxbayes.bench.compartments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Posteriors, hidden states, forecasts and evidence against exact answers. The tables are small, since they only start the likelihood's sampler. */
class FitTest {
    private static final String IMPORTS = "arrival = '-> X: beta'";
    private static final String COUNTS = "time,y\n1,3\n2,\n4,9\n5,2\n";

    private RunFiles files;

    @BeforeEach
    void open(@TempDir Path folder) {
        files = new RunFiles(folder);
    }

    private static JsonObject json(Findings findings) {
        return JsonParser.parseString(findings.toJson()).getAsJsonObject();
    }

    private static List<String> codes(Findings findings) {
        return findings.warnings().stream().map(Warning::code).toList();
    }

    private static double forecast(Posterior posterior, int row, String column) {
        return json(posterior)
                .getAsJsonObject("tables")
                .getAsJsonArray("forecast")
                .get(row)
                .getAsJsonObject()
                .get(column)
                .getAsDouble();
    }

    /** Four standard errors of the sample. */
    private static void assertMoments(Marginal margin, double mean, double sd) {
        assertThat(margin.adjustment()).isEqualTo("likelihood");
        assertThat(margin.mean()).isCloseTo(mean, within(4 * sd / Math.sqrt(margin.effectiveSampleSize())));
        assertThat(margin.sd()).isCloseTo(sd, within(4 * sd / Math.sqrt(margin.effectiveSampleSize())));
    }

    /** Each of these gives Poisson counts with a mean of {@code share} times beta for each unit of time, so the posterior is a gamma. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "method = 'ode' | poisson(arrival) | 1",
                "method = 'exact' | arrival | 1",
                "step = 0.5 | binomial(arrival, 0.5) | 0.5"
            })
    void thePosteriorAndTheForecastAreExact(String method, String observed, double share) {
        Posterior posterior = files.model(
                        method + "\ninitial = { X = 0 }", IMPORTS, "y = '" + observed + "'", "beta = 'gamma(2, 0.5)'")
                .observed(files.write("data.csv", COUNTS))
                .simulations(300)
                .forecast(2)
                .run();
        double rate = 0.5 + 4 * share;
        assertMoments(posterior.marginal("beta"), 16 / rate, 4 / rate);
        // Its SD is 2.1, and it has 2,000 paths from 500 draws.
        assertThat(forecast(posterior, 1, "mean")).isCloseTo(share * 16 / rate, within(0.25));
        assertThat(forecast(posterior, 1, "time")).isEqualTo(7);
        assertThat(posterior.warnings()).isEmpty();
    }

    /** Of n, each is seen to die with probability 0.6. So given 30 and 2, far fewer are left than a fresh start would say. */
    @Test
    @Tag("slow")
    void theForecastGoesOnFromTheHiddenStateAndTheFilesHoldIt() throws IOException {
        Path out = files.folder().resolve("out");
        Analysis analysis = files.model(
                        "start = 0\ninitial = { X = 'n' }",
                        "death = 'X -> : 0.5 * X'",
                        "X = 'X'",
                        "n = 'integers(40, 80)'")
                .observed(files.write("data.csv", "time,X\n1,30\n2,10\n3,\n"))
                .simulations(300)
                .out(out);
        Posterior posterior = analysis.forecast(1).run();
        double survives = Math.exp(-0.5);
        double[] sizes = IntStream.rangeClosed(40, 80).asDoubleStream().toArray();
        double[] exact = Vectors.map(
                sizes, n -> BinomialDistribution.of((int) n, survives).probability(30));
        assertMoments(posterior.marginal("n"), Vectors.mean(sizes, exact), Vectors.sd(sizes, exact));
        // Four standard errors of 2,000 paths. A fresh start would give 11 and 6.7.
        assertThat(forecast(posterior, 0, "mean")).isCloseTo(10 * survives, within(0.14));
        assertThat(forecast(posterior, 1, "mean")).isCloseTo(10 * survives * survives, within(0.14));
        assertThat(Files.readAllLines(out.resolve("states.csv")))
                .hasSize(6)
                .anyMatch(line -> line.matches("X,1(\\.0)?(,30(\\.0)?){8}"));
        assertThat(out.resolve("report.html"))
                .content()
                .contains("forecast of X", "compartment X", "posterior predictive of X");
        assertThat(json(Abc.create()
                                .runFile(out.resolve("replay.toml"))
                                .threads(1)
                                .run())
                        .get("tables"))
                .isEqualTo(json(posterior).get("tables"));
    }

    @Test
    void aStaleForecastGoesButAUsersFileStays() throws IOException {
        Analysis analysis = files.model(
                        "method = 'ode'\ninitial = { X = 0 }",
                        IMPORTS,
                        "y = 'poisson(arrival)'",
                        "beta = 'gamma(2, 0.5)'")
                .observed(files.write("data.csv", COUNTS))
                .simulations(100)
                .out(files.folder());
        Path forecast = files.folder().resolve("forecast.csv");
        analysis.forecast(1).run();
        assertThat(forecast).exists();
        analysis.forecast(0).run();
        assertThat(forecast).doesNotExist();
        Files.writeString(forecast, "mine");
        analysis.run();
        assertThat(forecast).hasContent("mine");
    }

    @Test
    void aNamedRecipeAnswersFromTheTableAndStillForecasts() {
        Posterior posterior = files.model("initial = { X = 0 }", IMPORTS, "y = 'arrival'", "beta = 'gamma(2, 0.5)'")
                .observed(files.write("data.csv", COUNTS))
                .simulations(5000)
                .estimator(Estimator.auto().recipe("score"))
                .selfCheck(false)
                .forecast(1)
                .run();
        assertThat(json(posterior).get("recipe").getAsString()).isEqualTo("score");
        assertThat(forecast(posterior, 0, "mean")).isCloseTo(16 / 4.5, within(0.4));
    }

    @Test
    void aCoarseStepAndAMisfitAreSaid() {
        Function<String, Posterior> fit = step -> files.model(
                        "start = 0\nstep = " + step + "\ninitial = { X = 1000 }",
                        "death = 'X -> : beta * X'",
                        "y = 'poisson(X)'",
                        "beta = 'uniform(0.1, 1)'")
                .observed(files.write("data.csv", "time,y\n1,610\n2,365\n"))
                .simulations(200)
                .run();
        // The flow of one step of 1 is exact here, but an outflow that follows an inflow would not be.
        assertThat(codes(fit.apply("1"))).isEmpty();
        Function<String, Posterior> chain = step -> files.model(
                        "start = 0\nstep = " + step + "\ninitial = { X = 100, Y = 0 }",
                        "onset = 'X -> Y: X / 2'\ndeath = 'Y -> : beta * Y'",
                        "y = 'poisson(Y)'",
                        "beta = 'uniform(0.1, 1)'")
                .observed(files.write("data.csv", "time,y\n2,37\n4,27\n"))
                .simulations(200)
                .run();
        assertThat(chain.apply("1").warnings())
                .singleElement()
                .asString()
                .contains("step-too-coarse", "the rate of death");
        assertThat(codes(chain.apply("0.1"))).isEmpty();
        assertThat(codes(files.model(
                                "method = 'ode'\ninitial = { X = 0 }",
                                IMPORTS,
                                "y = 'poisson(arrival)'",
                                "beta = 'gamma(2, 0.1)'")
                        .observed(files.write("data.csv", "time,y\n1,2\n2,4\n3,5\n4,40\n5,60\n6,90\n"))
                        .simulations(200)
                        .run()))
                .contains("predictive-misfit");
    }

    /** The evidence of Poisson counts under a gamma prior is known. The second model discards the outbreaks with under five cases. */
    @Test
    void modelsAreComparedByTheirEvidence() {
        files.write("data.csv", COUNTS);
        String section = "model = 'compartments'\ncompartments = { initial = { X = 0 }, transitions = { " + IMPORTS
                + " }, observe = { y = 'arrival' }";
        ModelChoice choice = Abc.create()
                .runFile(files.write(
                        "run.toml",
                        "observed = 'data.csv'\nsimulations = 2000\ncases = 4\n[models.high]\n" + section
                                + " }\nprior = { beta = 'gamma(8, 2)' }\n[models.low]\n" + section
                                + ", takeoff = 'arrival >= 5' }\nprior = { beta = 'gamma(1, 1)' }\n"))
                .choose();
        DoubleBinaryOperator evidence = (shape, rate) -> Math.exp(shape * Math.log(rate)
                + LogGamma.value(shape + 14)
                - LogGamma.value(shape)
                - (shape + 14) * Math.log(rate + 4));
        double low = evidence.applyAsDouble(1, 1) / Math.pow(5 / 6.0, 5);
        assertThat(json(choice).get("method").getAsString()).isEqualTo("likelihood");
        // The share that is kept is right to 1.7% and each evidence to 2%, so the probability of 0.2 is to 0.005.
        assertThat(choice.probability("low")).isCloseTo(low / (low + evidence.applyAsDouble(8, 2)), within(0.02));
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "boarding-school, beta, 1.735, 0.053, gamma, 0.542, 0.045",
        "eyam, alpha, 3.218, 0.292, beta, 0.01969, 0.0018"
    })
    void theExamplesHaveTheirExactPosteriors(
            String example,
            String first,
            double firstMean,
            double firstSd,
            String second,
            double secondMean,
            double secondSd) {
        Posterior posterior = Abc.create()
                .runFile(Path.of("../examples/" + example + ".toml"))
                .run();
        assertMoments(posterior.marginal(first), firstMean, firstSd);
        assertMoments(posterior.marginal(second), secondMean, secondSd);
        assertThat(posterior.warnings()).isEmpty();
    }
}
