package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.testing.PosteriorEstimatorContract;
import org.approxbayes.core.Abc;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Estimators from a dropped-in jar, through every command. */
class EstimatorPluginIT {
    /** Rejection within a radius, which it declares; it takes its kernel by injection. */
    private static final String BALL = """
            public class Ball implements PosteriorEstimator {
                static final Setting<Double> REACH = Setting.positive("ball_reach", "In 100% of the first statistic's units.", 1);
                static final Setting<Boolean> LOUD = Setting.flag("loud", "Always warn.", true);
                final Kernel kernel; final Settings settings;
                public Ball() { this(null, null); }
                @jakarta.inject.Inject Ball(Kernel kernel) { this(kernel, null); }
                Ball(Kernel kernel, Settings settings) { this.kernel = kernel; this.settings = settings; }
                public String name() { return "ball"; }
                public List<Setting<?>> settings() { return List.of(REACH, LOUD); }
                public PosteriorEstimator configure(Settings given) { return new Ball(kernel, given); }
                public Fit fit(TrainingSet table) {
                    return observed -> {
                        JointSample sample = JointSample.reweighted(table, Arrays.stream(table.columns()[0])
                                .map(x -> Math.log(kernel.weight(Math.min(1, Math.abs(x - observed[0]) / settings.get(REACH))))).toArray());
                        return settings.get(LOUD) ? sample.withWarning("loud", "As asked.") : sample;
                    };
                }
            }""";

    @TempDir
    static Path folder;

    private static Path plugins;

    @BeforeAll
    static void dropIn() throws IOException {
        plugins = folder.resolve("plugins");
        String service = "META-INF/services/org.approxbayes.api.PosteriorEstimator";
        Map<String, byte[]> entries = Jars.compile(Files.readString(Ran.example("estimator/SyntheticLikelihood.java")));
        entries.put(service, Files.readAllBytes(Ran.example("estimator/" + service)));
        Jars.write(plugins.resolve("synthetic.jar"), entries);
        Jars.write(plugins.resolve("ball.jar"), Jars.compile(Jars.source(BALL)), "PosteriorEstimator=Ball");
        Jars.ofModel(plugins.resolve("model.jar"), "line", "");
        Files.writeString(
                folder.resolve("line.toml"),
                "model = 'line'\nplugins = 'plugins'\nsimulations = 3000\nobserved = { x = 0.4 }\n");
    }

    private static Ran line(String command, String flags, String out) {
        return Ran.abc(command, folder.resolve("line.toml"), flags, "--json --out", folder.resolve(out));
    }

    @Test
    void theExampleIsShortAndKeepsTheContract() throws IOException {
        assertThat(Files.readAllLines(Ran.example("estimator/SyntheticLikelihood.java")))
                .hasSizeLessThanOrEqualTo(40);
        assertThat(Abc.create().withPlugins(plugins).extensions(PosteriorEstimator.class))
                .filteredOn(estimator -> estimator.name().equals("synthetic"))
                .singleElement()
                .satisfies(PosteriorEstimatorContract::verify);
    }

    /** The posterior is normal with mean 0.4 and SD 0.1. Four Monte Carlo errors of 1,000 effective rows are 0.013. */
    @ParameterizedTest
    @ValueSource(strings = {"prior", "smc", "auto"})
    void theExampleGivesTheExactPosteriorUnderEachSampler(String sampler) {
        Ran ran = line("run", "--recipe synthetic --sampler " + sampler, sampler);
        assertThat(ran.number("parameters/a/mean")).isCloseTo(0.4, within(0.013));
        assertThat(ran.number("parameters/a/sd")).isCloseTo(0.1, within(0.013));
        assertThat(ran.warnings()).isEmpty();
        assertThat(folder.resolve(sampler + "/report.html")).content().contains("synthetic", "Prior and posterior");
        if (!sampler.equals("prior")) {
            assertThat(ran.json("simulator/sampler/estimator/code").toString()).contains("synthetic.jar");
            assertThat(line("run", "--recipe synthetic --threads 1 --sampler " + sampler, sampler)
                            .ok()
                            .err())
                    .contains("0 to go");
            line("run", "--sampler " + sampler, sampler).refused("other simulations", "sampler.estimator");
        }
    }

    @Test
    void theExampleIsValidatedAndComparedWithThePapersRecipe() {
        // Four binomial errors.
        assertThat(line("validate", "--recipe synthetic --whole-table --cases 400", "validated")
                        .number("parameters/a/coverage/0.8"))
                .isCloseTo(0.8, within(0.08));
        Ran compared = Ran.abc(
                "bench compare",
                Ran.example("estimator/compare.toml"),
                "--quick --json --plugins",
                plugins,
                "--out",
                folder.resolve("bench"));
        assertThat(compared.json("comparison").getAsJsonArray())
                .map(JsonElement::getAsJsonObject)
                .allMatch(row -> row.get("crps").getAsDouble() > 0)
                .map(row -> row.get("estimator").getAsString())
                .containsExactly("paper", "synthetic", "paper", "synthetic");
        assertThat(Ran.abc("bench compare line --quick -n 500 --plugins", plugins, "--out", folder.resolve("bench"))
                        .ok()
                        .out())
                .contains("paper", "synthetic", "ball");
    }

    @Test
    void oneDeclarationGivesAFlagAKeyHelpAndARecord() throws IOException {
        Ran flagged = line("run", "--recipe ball --ball-reach 0.05 --no-loud", "ball");
        assertThat(flagged.json("settings").toString())
                .isEqualTo("{\"ball_reach\":\"0.05\",\"loud\":\"false\",\"recipe\":\"ball\"}");
        assertThat(flagged.warnings()).isEmpty();
        Ran replayed = Ran.abc("run", folder.resolve("ball/replay.toml"), "--json --out", folder.resolve("ball"));
        assertThat(replayed.json("parameters")).isEqualTo(flagged.json("parameters"));
        Ran plain = line("run", "--recipe ball", "ball");
        assertThat(plain.warnings()).startsWith("loud");
        assertThat(plain.number("parameters/a/sd")).isGreaterThan(2 * flagged.number("parameters/a/sd"));
        assertThat(Ran.abc("infer --help --plugins", plugins).ok().out().replaceAll("\\s+", " "))
                .contains(
                        "--ball-reach=X For --recipe ball: In 100% of the first",
                        "--[no-]loud", "learned-posterior, ball, synthetic");
        assertThat(Ran.abc("plugins --plugins", plugins).ok().out()).contains("recipes", "--ball-reach=1.0: In 100%");

        line("run", "--recipe ball --ball-reach -1", "ball").refused("--ball-reach", "above 0");
        line("run", "--ball-reach 1", "ball").refused("--ball-reach", "\"auto\" has no setting");
        line("run", "--recipe ball --accept 100", "ball")
                .refused("--accept", "\"ball\" has no setting", "ball_reach, loud");
        line("run", "--recipe bal", "ball").refused("--recipe", "Did you mean \"ball\"");
        Path typo =
                Files.writeString(folder.resolve("typo.toml"), "model = 'line'\nplugins = 'plugins'\nball_reech = 2\n");
        Ran.abc("run", typo).refused("typo.toml, line 3", "Did you mean \"ball_reach\"");
    }

    @Test
    void aSettingNamedLikeOneOfOurOptionsStopsOnlyItsOwnEstimator() throws IOException {
        Path jar = Jars.write(
                folder.resolve("clash.jar"),
                Jars.compile(Jars.source(BALL.replace("\"ball", "\"clash").replace("flag(\"loud\"", "flag(\"seed\""))),
                "PosteriorEstimator=Ball");
        Object[] flags = {
            "run", folder.resolve("line.toml"), "--seed 1 --plugins", jar, "--out", folder.resolve("clash"), "--recipe"
        };
        Function<String, Ran> run = recipe ->
                Ran.abc(Stream.concat(Stream.of(flags), Stream.of(recipe)).toArray());
        run.apply("paper").ok();
        run.apply("clash").refused("\"seed\"", "Rename");
    }
}
