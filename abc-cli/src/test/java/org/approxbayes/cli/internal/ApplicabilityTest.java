package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.Abc;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.support.internal.Names;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command with every option: one that cannot apply is refused, or as a key for another command, named. */
class ApplicabilityTest {
    /** A run that each option could be added to. */
    private enum Base {
        RUN("run", "model = 'gaussian'\nsimulations = 200\nobserved = { mean = 0.5, variance = 1 }\naccept = 50"),
        INFER("infer", "table = 't.csv'\nparams = ['mu']\nobserved = { mean = 0.5 }\naccept = 50"),
        VALIDATE_MODEL("validate", "model = 'gaussian'\nsimulations = 200\ncases = 2\naccept = 50"),
        VALIDATE_TABLE("validate", "table = 't.csv'\nparams = ['mu']\nstats = ['mean']\ncases = 2\naccept = 50"),
        CHOOSE_MODELS(
                "choose",
                "models = { a = { model = 'gaussian' }, b = { model = 'gaussian' } }\nsimulations = 200\nobserved = { mean = 0.5 }\ncases = 2\naccept = 50"),
        CHOOSE_TABLE(
                "choose", "table = 't.csv'\nmodel_column = 'm'\nobserved = { mean = 0.5 }\ncases = 2\naccept = 50"),
        SIMULATE("simulate", "model = 'gaussian'\nsimulations = 20");

        final String command;
        final String text;

        Base(String command, String text) {
            this.command = command;
            this.text = text;
        }

        /** This base's letter in a line of the table. */
        char in(String letters) {
            return letters.charAt(2 * List.of(values()).indexOf(this));
        }
    }

    /** A key, its value, and what it meets with in each base above: used, named in a notice, refused, or not tried. */
    private static final String KEYS = """
            statistics      | ['mean', 'variance'] | u r u r u r u
            constraints     | ['mu > -1']          | u u u u u u u
            settings        | { sample_size = 9 }  | u r u r u r u
            prior           | { mu = 'normal(0, 1)' } | u r u r u r u
            fix             | { sigma2 = 1 }       | u r u r u r u
            derived         | { twice = '2 * mu' } | u u u u r n u
            simulations     | 100                  | - r - r - r -
            sampler         | 'prior'              | u r u r u r u
            guide           | 'score'              | r r r r r r r
            timeout         | 50                   | u r u r u r u
            backend         | 'local'              | u u u u u u u
            master          | 'local[1]'           | n n n n n n n
            table           | 't.csv'              | r - r - r - r
            model           | 'gaussian'           | - r - r u r -
            params_file     | 'p.csv'              | r u r u r u r
            params          | ['mu']               | u - u - r u n
            stats           | ['mean']             | u u u - u u u
            weights         | 'w'                  | r u r u r u r
            where           | ['w > 0']            | r u r u r u r
            decimal         | 'point'              | n u n u n u n
            observed        | { mean = 0.5 }       | - - u u - - u
            distance        | 'mean'               | r r r r r r u
        groups          | { c = ['a'] }        | r n r n u u r
        leave_out       | []                   | r n r n u u r
        case_rows       | [1, 2]               | n n u u r n n
        details         | true                 | u u u u u u n
        observed_row    | 1                    | r r r r r r r
            model_column    | 'm'                  | r n r n r - r
            method          | 'rejection'          | r n r n u u r
            model_weights   | { a = 1, b = 2 }     | r n r n u u r
            seed            | 3                    | u u u u u u u
            threads         | 1                    | u u u u u u u
            draws           | 10                   | u u n n r n n
            predictive      | 20                   | u r n r r r n
            forecast        | 2                    | r r r r r r n
            self_check      | false                | u u n n r n n
            cases           | 2                    | n n - - - - n
            out             | 'out'                | - - - - - - n
            plugins         | []                   | u u u u u u u
            modules         | []                   | u u u u u u u
            recipe          | 'paper'              | u u u u r n n
            accept          | 10                   | - - - - - - n
            tolerance       | 0.5                  | r r r r r r n
            radius          | 5                    | r r r r r r n
            scale           | 'sd'                 | u u u u u u n
            bandwidth       | '1'                  | r u r u u u n
            kernel          | 'uniform'            | u u u u u u n
            transform       | 'none'               | u u u u u u n
            param_transform | 'none'               | u u u u r n n
            summaries       | 'none'               | u u u u r n n
            adjust          | 'linear'             | u u u u r n n
            heteroscedastic | true                 | u u u u r n n
            cv              | 'near'               | u u u u r n n
            trees           | 5                    | r r r r r r n
            recalibrate     | true                 | u u u u r n n
            modes           | 1                    | u u u u r n n
            effort          | 2                    | r r r r r n n
            """;

    @TempDir
    static Path folder;

    private static final AtomicInteger RUNS = new AtomicInteger();

    @BeforeAll
    static void writeTables() throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        double[] mu = random.doubles(200).toArray();
        Files.writeString(
                folder.resolve("t.csv"),
                IntStream.range(0, 200)
                        .mapToObj(i ->
                                (i % 2 == 0 ? "a," : "b,") + mu[i] + "," + random.nextGaussian(mu[i], 0.3) + ",1\n")
                        .collect(Collectors.joining("", "m,mu,mean,w\n", "")));
        Files.writeString(
                folder.resolve("p.csv"),
                Arrays.stream(mu).mapToObj(x -> x + "\n").collect(Collectors.joining("", "mu\n", "")));
    }

    static Stream<Arguments> keys() {
        return KEYS.lines()
                .map(line -> Arguments.of(Pattern.compile("\\|")
                        .splitAsStream(line)
                        .map(String::strip)
                        .toArray()));
    }

    private static Ran run(Base base, String line, Object... flags) throws IOException {
        int number = RUNS.incrementAndGet();
        Path file = Files.writeString(folder.resolve(number + ".toml"), base.text + "\n" + line + "\n");
        return Ran.abc(Stream.concat(
                        Stream.of(
                                base.command,
                                file,
                                "--out",
                                folder.resolve(number + (base == Base.SIMULATE ? ".arrow" : ""))),
                        Stream.of(flags))
                .toArray());
    }

    @Test
    void theTableHasEveryKey() {
        assertThat(keys().map(row -> row.get()[0]))
                .containsAll(RunOptions.ALL.stream()
                        .filter(option -> !option.equals(RunOptions.SHARD))
                        .map(Option::key)
                        .toList())
                .containsAll(EstimatorOptions.STANDARD.stream()
                        .map(setting -> Names.foldKey(setting.name()))
                        .toList());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("keys")
    void aKeyIsUsedNamedOrRefused(String key, String value, String expected) throws IOException {
        StringJoiner found = new StringJoiner(" ");
        StringBuilder messages = new StringBuilder();
        for (Base base : Base.values()) {
            if (base.in(expected) == '-') {
                found.add("-");
                continue;
            }
            Ran ran = run(base, key + " = " + value);
            messages.append(ran.err());
            boolean named = ran.err()
                    .lines()
                    .anyMatch(line ->
                            line.startsWith("Not used") && Names.foldKey(line).contains(key));
            found.add(ran.status() == 2 ? "r" : ran.status() != 0 ? "?" : named ? "n" : "u");
        }
        assertThat(found.toString()).as("%s", messages).isEqualTo(expected);
    }

    /** A flag has no other command to serve, so where its key is named or refused, it is refused. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("keys")
    void aFlagThatCannotApplyIsRefused(String key, String value, String expected) throws IOException {
        String flag = "--" + (key.equals("settings") ? "set" : key.replace('_', '-'));
        String text = value.replace(" = ", "=").replaceAll("[\\[\\]{}' ]", "");
        for (Base base : Base.values()) {
            // These replace what the file says.
            if ("rn".indexOf(base.in(expected)) >= 0
                    && !List.of("out", "tolerance", "radius").contains(key)) {
                assertThat(run(base, "", text.equals("true") ? flag : flag + "=" + text)
                                .status())
                        .as("%s", base)
                        .isEqualTo(2);
            }
        }
    }

    @Test
    void aSettingThatAnotherMakesIdleIsRefusedUnlessAFlagOverruledTheFile() throws IOException {
        run(Base.INFER, "adjust = 'forest'").refused("line 4", "accept cannot apply", "has no window");
        assertThat(run(Base.INFER, "", "--adjust forest --trees 5").ok().err())
                .contains("Not used, since \"forest\" has no window: accept.");
        run(Base.INFER, "", "--recipe score --cv near").refused("--cv", "only the paper's recipe");
        run(Base.CHOOSE_TABLE, "method = 'forest'").refused("accept cannot apply", "has no window");
        run(Base.CHOOSE_TABLE, "", "--method learned --scale sd").refused("--scale", "has no window");
        Ran.abc("simulate gaussian -n 5 --observed mean=1 --out", folder.resolve("o.csv"))
                .refused("--observed", "do not depend on it");
    }

    @Test
    void aProgramGetsAWarningAndKeepsWorking() {
        assertThat(Abc.create()
                        .table(folder.resolve("t.csv"))
                        .parameters("mu")
                        .observed(Map.of("mean", 0.5))
                        .simulations(5)
                        .estimator(Estimator.paper().set("trees", 5))
                        .run()
                        .warnings())
                .filteredOn(warning -> warning.code().equals("unused-option"))
                .hasSize(2);
    }
}
