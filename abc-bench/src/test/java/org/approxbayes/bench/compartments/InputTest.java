package org.approxbayes.bench.compartments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.api.testing.ModelContract;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.request.RunFile;
import org.approxbayes.core.posterior.Posterior;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data files as people keep them, and faults in them or in the model. */
class InputTest {
    private RunFiles files;

    @BeforeEach
    void open(@TempDir Path folder) {
        files = new RunFiles(folder);
    }

    /** Arrivals at a rate of 1, so that each simulated count is the length of its row. */
    private Analysis clock(String keys, String data) {
        return files.model(
                        "method = 'ode'\ninitial = { X = 0 }\n" + keys.replace(";", "\n"),
                        "arrival = '-> X: 1'",
                        "cases = 'arrival'",
                        "beta = 'fixed(1)'")
                .observed(files.write("data.csv", data.replace(" / ", "\n") + "\n"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "`` | time,cases / 0.5,1 / 2.5,1 / 17.5,1",
                "`` | time;cases / 17,5;1 / 0,5;1 / 2,5;1",
                "`` | date,cases / 2020-02-28,1 / 2020-03-01,1 / 2020-03-16,1",
                "`` | Date,Cases / 28/02/2020,1 / 01/03/2020,1 / 16/03/2020,1",
                "`` | date,cases / 2/28/2020,1 / 3/1/2020,1 / 3/16/2020,1",
                "`` | date,cases / 20200228,1 / 20200301,1 / 20200316,1",
                "`` | date,cases / 28 Feb 2020,1 / 1-Mar-2020,1 / \"March 16, 2020\",1",
                "`` | date,cases / 2020-02-28 00:00:00,1 / 2020-03-01T00:00:00Z,1 / 2020/3/16,1",
                "date_order = 'dmy' | date,cases / 28.2.20,1 / 1.3.20,1 / 16.3.20,1",
                "time = 'day';start = 2020-02-26 | day,cases / 2020-02-26,0 / 2020-02-28,1 / 2020-03-01,1 / 2020-03-16,1"
            })
    void timesAreReadAsMeant(String keys, String data) {
        ReferenceTable table = clock(keys, data).simulations(2).simulate();
        assertThat(table.statistics().stream()
                        .mapToDouble(name -> table.column(name)[0])
                        .toArray())
                .containsExactly(new double[] {2, 2, 15}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "`` | date,cases / 01/02/2020,1 / 02/02/2020,1 | line 2 | 2020-02-01 or 2020-01-02",
                "`` | date,cases / 13/02/20,1 | line 2 | two digits",
                "`` | time,cases / 202001,1 / 202002,1 | line 2 | week or with its month",
                "`` | date,cases / 2020-02-28,1 / 2020-02-30,1 | line 3 | not a date",
                "`` | date,cases / 13/02/2020,1 / 14/02/2020,1 / 02/15/2020,1 | line 4 | not a date",
                "`` | time,cases / 1,1 / 2,1 / 1,3 | line 4 | also on line 2",
                "`` | time,cases / 1,1 / ,1 | line 3 | no time",
                "`` | time,cases / 1,1 / 2,<5 | line 3 | not a number",
                "`` | time,cases / 1,1 / 2,-Inf | line 3 | infinite",
                "`` | week,cases / 1,1 | data.csv | no column \"time\"",
                "`` | time,count / 1,1 | data.csv | no column \"cases\"",
                "start = 1 | time,cases / 1,4 / 2,1 | line 2 | not after the start",
                "start = 0 | date,cases / 2020-02-28,1 | run.toml, line 5 | the times are dates",
                "`` | time,cases / 1, / 2,NA | data.csv | nothing is observed",
                "start = 2020-01-02;line_list = {} | date / 2020-01-05 / 2020-01-02 | line 3 | not after the start"
            })
    void faultyDataAreRefusedWithTheirPlace(String keys, String data, String place, String cause) {
        assertThatThrownBy(clock(keys, data).simulations(2)::simulate)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(place, cause);
    }

    @Test
    void aLineListIsCountedIntoRowsByGroup() {
        Posterior posterior = files.model(
                        "time = 'onset'\nmethod = 'ode'\ngroups = ['0-4', '5+']\ninitial = { X = 0 }\nline_list = { every = 7, until = 2020-03-18, by = 'age' }",
                        "arrival = '-> X[a]: beta'",
                        "cases = 'poisson(arrival[a])'",
                        "beta = 'gamma(2, 1)'")
                .observed(
                        files.write(
                                "cases.csv",
                                "id,onset,age\n1,2020-03-07,0-4\n2,2020-03-01,5+\n3,NA,5+\n4,2020-03-15,5+\n5,2020-03-01,5+\n6,2020-03-08,0-4\n7,2020-03-19,5+\n"))
                .simulations(300)
                .run();
        assertThat(JsonParser.parseString(posterior.toJson())
                        .getAsJsonObject()
                        .getAsJsonObject("observed")
                        .asMap()
                        .values())
                .map(JsonElement::getAsInt)
                .containsExactly(1, 1, 0, 2, 0, 1);
        assertThat(posterior.warnings())
                .anyMatch(warning -> warning.message().startsWith("1 of the line list's cases"));
        // Five cases in two groups over 18 days; four standard errors of 2,000 draws.
        assertThat(posterior.marginal("beta").mean()).isCloseTo(7 / 37.0, within(0.0065));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "exact | X -> : bta * X | X | line 7 | \"bta\", which is none of X, beta, t",
                "exact | Y -> X: 1 | X | line 7 | \"Y\" is no compartment",
                "exact | X: 1 | X | line 7 | FROM -> TO: RATE",
                "exact | X -> : flow | X | line 7 | is a transition",
                "exact | X -> : y | X | line 7 | \"y\"",
                "exact | X[a] -> : 1 | X | line 5 | there are none",
                "exact | X -> : 1 | negbinomial(X, 2) | line 9 | need their names",
                "exact | X -> : 1 | poisson(X) + poisson(X) | line 9 | enclose",
                "exact | X -> : 1 | binomial(X, 2) | line 9 | probability from 0 to 1",
                "exact | X -> : -beta | X | line 7 | rate of flow is -1 at t = 0",
                "ode | X -> : 1 - t | X | line 7 | rate of flow is -",
                "steps | X -> : log(X - 20) | X | line 7 | is undefined",
                "ode | X -> : sqrt(1 - t) | X | line 7 | rate of flow",
                "ode | -> X: X^2 | X | line 7 | rate of flow reaches",
                "ode | -> X: 9 * X | X | line 7 | explodes",
                "steps | -> X: 9 * X | X | line 7 | explodes",
                "euler | X -> : 1 | X | line 3 | exact, steps, ode"
            })
    void aFaultyModelGetsOneLineWithItsPlace(
            String method, String transition, String observed, String place, String cause) {
        Analysis analysis = files.model(
                        (method.equals("steps") ? "step = 0.1" : "method = '" + method + "'")
                                + "\nstart = 0\ninitial = { X = 10 }",
                        "flow = '" + transition + "'",
                        "y = '" + observed + "'",
                        "beta = 'fixed(1)'")
                .observed(files.write("data.csv", "time,y\n10,3\n"));
        assertThatThrownBy(analysis::simulate)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("run.toml, " + place, cause)
                .hasMessageNotContaining("\n");
    }

    @Test
    void tooManyEventsFailTheirRow() {
        assertThat(files.model("start = 0\ninitial = { X = 10 }", "flow = '-> X: X^2'", "y = 'X'", "beta = 'fixed(1)'")
                        .set("times", "10")
                        .replay(1))
                .contains("too many events", "line 6");
    }

    @Test
    void dataMustSuitTheModel() {
        Path data = files.write("data.csv", "time,y\n0,9\n1,2.5\n");
        assertThatThrownBy(files.model("initial = { X = 10 }", "flow = 'X -> : X'", "y = 'X'", "beta = 'fixed(1)'")
                        .observed(data)::simulate)
                .hasMessageContainingAll("line 2", "initial sizes make it 10");
        assertThatThrownBy(files.model(
                                "initial = { X = 10 }", "flow = 'X -> : X'", "y = 'poisson(X)'", "beta = 'fixed(1)'")
                        .observed(data)::simulate)
                .hasMessageContainingAll("line 3", "poisson noise never gives");
        assertThatThrownBy(files.model(
                                "initial = { X = 'Y', Y = 'X' }", "flow = 'X -> : X'", "y = 'X'", "beta = 'fixed(1)'")
                        .observed(data)::simulate)
                .hasMessageContainingAll("line 3", "defined by itself");
        assertThatThrownBy(files.model("initial = { beta = 1 }", "flow = 'beta -> : 1'", "y = '1'", "beta = 'fixed(1)'")
                        .observed(data)::simulate)
                .hasMessageContainingAll("line 3", "taken");
    }

    private Analysis contacts(String matrix) {
        files.write("contacts.csv", matrix.replace(" / ", "\n") + "\n");
        return files.model(
                        "method = 'ode'\nstart = 0\ngroups = ['young', 'old']\ninitial = { X = 0 }\nvalues = { C = { file = 'contacts.csv' } }",
                        "arrival = '\u2192 X[a]:\u00a02 \u00d7 C[a, old] \u2212 C[a, old]'",
                        "y = 'X[a]'",
                        "beta = 'fixed(1)'")
                .set("times", "1")
                .simulations(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "young,old / 3,1 / 0.5,2",
                "old,young / 2,0.5 / 1,3",
                "Age,YOUNG,OLD / Old,0.5,2 / Young,3,1",
                ",young,old / 1,3,1 / 2,0.5,2"
            })
    void aMatrixIsReadByItsLabelsAndAFormulaAsPasted(String matrix) {
        ReferenceTable table = contacts(matrix).simulate();
        assertThat(table.column("y_young_1")[0]).isCloseTo(1, within(1e-9));
        assertThat(table.column("y_old_1")[0]).isCloseTo(2, within(1e-9));
    }

    @Test
    void aMatrixWithAStrangeRowIsRefused() {
        assertThatThrownBy(contacts("age,young,old / elderly,0.5,2 / young,3,1")::simulate)
                .hasMessageContainingAll("contacts.csv, line 2", "\"elderly\" is none of the groups");
    }

    @Test
    void aDeclaredModelKeepsTheContract() {
        Path file = files.write(
                "contract.toml",
                "model = 'compartments'\n[compartments]\nstart = 0\ninitial = { S = 50, I = 2, R = 0 }\n[compartments.transitions]\n"
                        + RunFiles.SIR
                        + "\n[compartments.observe]\ny = 'poisson(I)'\n[prior]\nbeta = 'uniform(1, 3)'\n[settings]\ntimes = '1..3'\n");
        ModelSpec spec = RunFile.read(file, Request.EMPTY).request().models().main();
        ModelContract.verify(
                LoadedModel.of(spec, null, Catalog.at(List.of()), Duration.ZERO)
                        .simulator(spec)
                        .model(),
                40);
    }
}
