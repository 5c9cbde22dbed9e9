package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.approxbayes.core.posterior.Posterior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the output of R's abc 2.2.2. */
class ReferenceAgreementTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "musigma2-rejection | musigma2/table.csv | 1 | 1000 | none | uniform | none | false",
                "musigma2-linear | musigma2/table.csv | 1 | 1000 | linear | epanechnikov | sigma2=log | false",
                "musigma2-heteroscedastic | musigma2/table.csv | 1 | 1000 | linear | epanechnikov | sigma2=log | true",
                "coal-linear-logit | coal/table.csv.gz | 1 | 1000 | linear | epanechnikov | theta=logit:2:10,rho=logit:0:10 | false",
                "coal-biweight | coal/table.csv.gz | 2 | 500 | linear | biweight | theta=log | false"
            })
    void reproducesRowsWeightsAndValues(
            String name,
            String table,
            int row,
            int accept,
            String adjust,
            String kernel,
            String links,
            boolean heteroscedastic)
            throws IOException {
        List<String[]> expected = Files.readAllLines(Fixtures.shared("r-abc/" + name + ".csv")).stream()
                .map(line -> line.split(",", -1))
                .toList();
        String[] header = expected.get(0);
        Posterior posterior = Abc.create()
                .table(Fixtures.shared(table))
                .parameters(header[2], header[3])
                .observed(Fixtures.shared(table).resolveSibling("observed.csv"))
                .observedRow(row)
                .estimator(Fixtures.FIXED
                        .accept(accept)
                        .adjust(adjust)
                        .kernel(kernel)
                        .parameterTransform(links)
                        .heteroscedastic(heteroscedastic))
                .run();
        double[][] ours = {
            Arrays.stream(posterior.rows()).asDoubleStream().toArray(),
            posterior.weights(),
            posterior.sample(header[2]),
            posterior.sample(header[3])
        };
        for (int j = 0; j < ours.length; j++) {
            int column = j;
            assertThat(ours[j])
                    .as(header[j])
                    .containsExactly(
                            expected.stream()
                                    .skip(1)
                                    .mapToDouble(cells -> Double.parseDouble(cells[column]))
                                    .toArray(),
                            within(1e-8));
        }
        assertThat(Fixtures.codes(posterior)).doesNotContain("observed-outside-simulations", "duplicate-rows");
    }

    @ParameterizedTest
    @ValueSource(strings = {"write_table.txt", "write_csv.csv", "write_csv2.csv"})
    void readsWhatRSaves(String file, @TempDir Path folder) throws IOException {
        Path plain = Files.write(
                folder.resolve("plain.csv"),
                Files.readAllLines(Fixtures.shared("musigma2/table.csv")).subList(0, 201));
        Function<Analysis, double[]> sample = analysis -> analysis.parameters("mu", "sigma2")
                .estimator(Fixtures.FIXED.accept(100))
                .run()
                .sample("sigma2");
        assertThat(sample.apply(Abc.create()
                        .table(Fixtures.shared("saved-by-r/" + file))
                        .observed(Fixtures.shared("saved-by-r/observed_vector.txt"))))
                .containsExactly(
                        sample.apply(Abc.create().table(plain).observed(Fixtures.shared("musigma2/observed.csv"))));
    }

    @Test
    void readsAbcToolboxFilesWhoseNamesDifferOnlyInCase() {
        Posterior posterior = Abc.create()
                .table(Fixtures.shared("abctoolbox/mantelliABC_v6_model_G_10sims.txt"))
                .parameters("log_capacity", "k_1")
                .observed(Fixtures.shared("abctoolbox/empiricalSS.obs"))
                .estimator(Fixtures.FIXED.accept(10).adjust("none"))
                .run();
        assertThat(posterior.sample("LOG_CAPACITY")[0]).isEqualTo(2.41636);
        assertThat(posterior.sample("k_1")[0]).isEqualTo(26);
        assertThat(posterior.marginal("k_1").transformations()).containsKey("K_1");
    }
}
