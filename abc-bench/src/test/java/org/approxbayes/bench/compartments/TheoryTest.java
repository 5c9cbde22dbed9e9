package org.approxbayes.bench.compartments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.inference.ChiSquareTest;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The three methods against theory. Means are allowed four standard errors. */
class TheoryTest {
    private static final int ROWS = 20_000;
    private static final String EXACT = "method = 'exact'\n";
    private static final String ODE = "method = 'ode'\n";

    private RunFiles files;

    @BeforeEach
    void open(@TempDir Path folder) {
        files = new RunFiles(folder);
    }

    private static void assertMean(double[] values, double mean, double variance) {
        assertThat(Vectors.mean(values)).isCloseTo(mean, within(4 * Math.sqrt(variance / values.length) + 1e-5 * mean));
    }

    /** Steps of 0.01 change the chances by about 1%, which 5,000 rows cannot see. A wrong rate by 10% they would. */
    @ParameterizedTest
    @CsvSource({"method = 'exact', 20000", "step = 0.01, 5000"})
    void theFinalSizeHasItsExactDistribution(String method, int rows) {
        int size = 12;
        double[][] reach = new double[size][size + 2];
        reach[size - 1][1] = 1;
        for (int s = size - 1; s >= 0; s--) {
            for (int i = size - s; i > 0; i--) {
                double infects = 2.0 * s / (2.0 * s + size);
                reach[s][i - 1] += reach[s][i] * (1 - infects);
                reach[Math.max(0, s - 1)][i + 1] += reach[s][i] * infects;
            }
        }
        long[] counts = new long[size];
        Arrays.stream(files.simulate(
                                method + "\ninitial = { S = 11, I = 1, R = 0 }", RunFiles.SIR, "S = 'S'", 2, "30", rows)
                        .column("S_1"))
                .forEach(left -> counts[(int) left]++);
        assertThat(ChiSquareTest.withDefaults()
                        .test(Vectors.row(reach, 0), counts)
                        .getPValue())
                .isGreaterThan(1e-3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"method = 'exact'", "step = 0.005"})
    void aBirthAndDeathProcessDiesOutAsOftenAsKendallSays(String method) {
        double growth = Math.exp(3 * 0.5);
        double extinct = Math.pow((growth - 1) / (1.5 * growth - 1), 2);
        assertMean(
                Vectors.map(
                        files.simulate(
                                        method + "\ninitial = { I = 2 }",
                                        "birth = '-> I: beta * I'\ndeath = 'I -> : I'",
                                        "I = 'I'",
                                        1.5,
                                        "3",
                                        ROWS)
                                .column("I_1"),
                        left -> left == 0 ? 1 : 0),
                extinct,
                extinct * (1 - extinct));
    }

    @Test
    void theEquationsKeepTheirInvariantAndAreTheLimitOfTheOthers() {
        String initial = "initial = { S = 99000, I = 1000, R = 0 }";
        ReferenceTable limit = files.simulate(ODE + initial, RunFiles.SIR, "S = 'S'\nR = 'R'", 2, "2,5,40", 2);
        for (int row = 1; row <= 3; row++) {
            assertThat(limit.column("S_" + row)[0])
                    .isCloseTo(99_000 * Math.exp(-2e-5 * limit.column("R_" + row)[0]), withinPercentage(1e-3));
        }
        for (String method : List.of(EXACT, "step = 0.001\n")) {
            double[] left = files.simulate(method + initial, RunFiles.SIR, "S = 'S'", 2, "2,5", 100)
                    .column("S_2");
            assertMean(left, limit.column("S_2")[0], Math.pow(Vectors.sd(left), 2));
        }
    }

    /** Imports are a Poisson process whose mean is the rate's integral, and each of the cohort survives by the same. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 + sin(2 * pi * t / 7) | 7",
                "300 * (5.5 <= t < 5.51) | 3",
                "(t - 2)^2 / 10 | 4.433333333",
                "max(0, 3 - t) | 4.5",
                "mod(t, 1) < 0.25 | 1.75",
                "3 * exp(-t) * step(t - 1) | 1.100902678",
                "1 / (0.5 + abs(t - 3)) | 4.143134726"
            })
    void ratesThatChangeWithTimeHaveTheirIntegral(String rate, double integral) {
        String initial = "initial = { X = 0, Y = 1000 }";
        String transitions = "arrival = '-> X: " + rate + "'\nloss = 'Y -> : beta * Y * (" + rate + ")'";
        double survives = Math.exp(-0.01 * integral);
        for (String method : List.of(EXACT, ODE, "step = 0.005\n")) {
            boolean random = !method.equals(ODE);
            ReferenceTable table =
                    files.simulate(method + initial, transitions, "X = 'X'\nY = 'Y'", 0.01, "3,7", random ? 3000 : 2);
            assertMean(table.column("X_2"), integral, random ? integral : 0);
            assertMean(table.column("Y_2"), 1000 * survives, random ? 1000 * survives * (1 - survives) : 0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {EXACT, ODE, "step = 0.25\n"})
    void covariatesHoldOrRunStraightAndAMissingCountMergesNothing(String method) {
        ReferenceTable table = files.model(
                        method + "start = 0\ninitial = { X = 0 }",
                        "held = '-> X: rain'\nstraight = '-> X: smooth(rain)'",
                        "a = 'held'\nb = 'straight'",
                        "beta = 'fixed(1)'")
                .observed(files.write("data.csv", "time,rain,a,b\n-1,2,,\n1,6,1,1\n2,NA,NA,1\n5,2,1,1\n7,,1,\n"))
                .simulations(4000)
                .simulate();
        assertThat(table.statistics()).containsExactly("a_2", "a_4", "a_5", "b_2", "b_3", "b_4");
        double[] means = {2, 18, 4, 5, 5.5, 10.5};
        IntStream.range(0, means.length)
                .forEach(j -> assertMean(
                        table.column(table.statistics().get(j)), means[j], method.equals(ODE) ? 0 : means[j]));
    }

    @Test
    void hugeStepsShareACompartmentAmongItsExitsAndNeverOverdrawIt() {
        ReferenceTable table = files.simulate(
                "step = 1\ninitial = { X = 50, A = 0, B = 0, C = 0 }",
                "a = 'X -> A: X'\nb = 'X -> B: 100'\nc = 'X -> C: 0'",
                "X = 'X'\nA = 'A'\nall = 'X + A + B'",
                1,
                "1,9",
                ROWS);
        double share = (1 - Math.exp(-3)) / 3;
        assertMean(table.column("A_1"), 50 * share, 50 * share * (1 - share));
        assertThat(table.column("X_2")).containsOnly(0);
        assertThat(table.column("all_2")).containsOnly(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"C = [[3, 1], [0.5, 2]]", "C = { file = 'contacts.csv' }"})
    void groupsAreTheModelWrittenOut(String matrix) {
        files.write("contacts.csv", "age,old,young\nyoung,1,3\nold,2,0.5\n");
        ReferenceTable grouped = files.simulate(
                "step = 0.1\ngroups = ['young', 'old']\ninitial = { S = 'N[a] - I[a]', I = [3, 0] }\nvalues = { N = [200, 300], "
                        + matrix + ", force = 'beta * sum(b, C[a, b] * I[b] / N[b])' }",
                "infection = 'S[a] -> I[a]: force[a] * S[a]'\nageing = 'S[a] -> S[a + 1]: S[a] / 9'",
                "cases = 'infection[a]'\nI = 'I'",
                0.3,
                "1..4",
                50);
        ReferenceTable plain = files.simulate(
                "step = 0.1\ninitial = { A = 197, B = 300, X = 3, Y = 0 }",
                "x = 'A -> X: beta * (3 * X / 200 + Y / 300) * A'\ny = 'B -> Y: beta * (0.5 * X / 200 + 2 * Y / 300) * B'\nz = 'A -> B: A / 9'",
                "cases_young = 'x'\ncases_old = 'y'\nI = 'X + Y'",
                0.3,
                "1..4",
                50);
        assertThat(grouped.statistics()).isEqualTo(plain.statistics());
        plain.statistics().forEach(name -> assertThat(grouped.column(name)).isEqualTo(plain.column(name)));
        assertThat(Vectors.mean(plain.column("cases_old_4"))).isGreaterThan(1);
    }

    @Test
    void takeoffKeepsOnlyOutbreaksThatMeetIt() {
        String initial = EXACT + "initial = { S = 300, I = 1, R = 0 }\n";
        assertThat(Vectors.min(files.simulate(initial, RunFiles.SIR, "S = 'S'", 2, "10,20", 200)
                        .column("S_2")))
                .isLessThan(100);
        assertThat(Vectors.max(files.simulate(initial, RunFiles.SIR, "S = 'S'", 2, "10,20", 200)
                        .column("S_2")))
                .isEqualTo(300);
        assertThat(Vectors.max(files.simulate(
                                initial + "takeoff = 'infection >= 30'", RunFiles.SIR, "S = 'S'", 2, "10,20", 200)
                        .column("S_2")))
                .isLessThanOrEqualTo(270);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "poisson(X) | 20 | 20",
                "binomial(X, 0.25) | 5 | 3.75",
                "binomial(prob = 0.25, size = X) | 5 | 3.75",
                "negbinomial(size = 4, mean = X) | 20 | 120",
                "negbinomial(size = 4, p = 0.5) | 4 | 8",
                "normal(X, 3) | 20 | 9",
                "lognormal(median = X, sdlog = 0.1) | 20.10025 | 4.0605"
            })
    void noiseHasItsMeanAndVariance(String noise, double mean, double variance) {
        double[] values = files.simulate(
                        "initial = { X = 20 }", "none = 'X -> : 0'", "y = '" + noise + "'", 1, "1", ROWS)
                .column("y_1");
        assertMean(values, mean, variance);
        // A variance from this many rows is right to 1.5%.
        assertThat(Math.pow(Vectors.sd(values), 2)).isCloseTo(variance, withinPercentage(6));
    }
}
