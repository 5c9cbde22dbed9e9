package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a result gives row by row, on request. */
class DetailsTest {
    @TempDir
    Path folder;

    private Path table() throws IOException {
        return Twins.text(folder.resolve("t.csv"), "a,s\n", "%s,%s");
    }

    private List<String[]> rows(String name, String header) throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve(name));
        assertThat(lines.get(0)).isEqualTo(header);
        return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
    }

    @Test
    void theWindowHasEveryRowsDistanceAndGoesWhenItIsStale() throws IOException {
        String flags =
                "--params a --observed s=4 --bandwidth 2 --radius 1 --adjust linear --param-transform none --self-check off";
        Ran.abc("infer", table(), flags, "--details on --out", folder).ok();
        List<String[]> rows = rows("window.csv", "row,distance,weight,residual_a");
        assertThat(rows).hasSameSizeAs(Twins.ROWS);
        double sum = 0;
        for (int i = 0; i < rows.size(); i++) {
            double distance = Math.abs(Twins.ROWS[i][1] - 4) / 2;
            assertThat(Double.parseDouble(rows.get(i)[1])).isCloseTo(distance, within(1e-12));
            assertThat(rows.get(i)[2].equals("NA")).isEqualTo(distance > 1);
            sum += distance > 1 ? 0 : (1 - distance * distance) * Double.parseDouble(rows.get(i)[3]);
        }
        assertThat(sum).as("the residuals, under the Epanechnikov kernel").isCloseTo(0, within(1e-9));
        Ran.abc("infer", table(), flags, "--out", folder).ok();
        assertThat(folder.resolve("window.csv")).doesNotExist();
        Ran.abc("infer", table(), flags, "--details on").refused("--details", "no --out");
    }

    @Test
    void listedRowsAreHeldOut() throws IOException {
        Ran.abc("validate", table(), "--params a --accept 100 --case-rows 17,3 --details on --out", folder)
                .ok();
        assertThat(rows("validation.csv", "row,quantity,truth,mean,median,lower95,upper95,rank,mode"))
                .allSatisfy(row ->
                        assertThat(Double.parseDouble(row[8])).isCloseTo(Double.parseDouble(row[4]), within(1.0)))
                .map(row -> row[0] + " " + row[2])
                .containsExactly("3 " + Twins.ROWS[2][0], "17 " + Twins.ROWS[16][0]);
        Ran.abc("validate", table(), "--params a --case-rows 301").refused("row 301");
    }
}
