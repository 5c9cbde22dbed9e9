package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** NumPy's, DIYABC's and Arrow's files give what their clean twins give. */
class KeptBinaryTest {
    @TempDir
    Path folder;

    private Path npy(String name, String type, boolean fortran, String shape, Consumer<ByteBuffer> fill)
            throws IOException {
        byte[] header = ("{'descr': " + type + ", 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': "
                        + shape + ", }  \n")
                .getBytes(UTF_8);
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put((byte) 0x93)
                .put("NUMPY".getBytes(UTF_8))
                .putShort((short) 1)
                .putShort((short) header.length)
                .put(header);
        fill.accept(bytes.order(type.startsWith("'>") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
        return Files.write(folder.resolve(name), Arrays.copyOf(bytes.array(), bytes.position()));
    }

    private static Consumer<ByteBuffer> eachRow(BiConsumer<ByteBuffer, double[]> put) {
        return bytes -> Stream.of(Twins.ROWS).forEach(row -> put.accept(bytes, row));
    }

    @Test
    void arraysAreReadInAnyOrderAndWidth() throws IOException {
        Path parameters = npy("p.npy", "'<f8'", false, "(300,)", eachRow((bytes, row) -> bytes.putDouble(row[0])));
        Path observed = npy(
                "o.npy",
                "'<i2'",
                false,
                "(2,)",
                bytes -> bytes.putShort((short) 4).putShort((short) 8));
        Consumer<ByteBuffer> byColumn = eachRow((bytes, row) -> bytes.putDouble(row[1]))
                .andThen(eachRow((bytes, row) -> bytes.putDouble(row[2])));
        for (Path table : List.of(
                npy(
                        "c.npy",
                        "'<f4'",
                        false,
                        "(300, 2)",
                        eachRow((bytes, row) -> bytes.putFloat((float) row[1]).putFloat((float) row[2]))),
                npy(
                        "big.npy",
                        "'>f8'",
                        false,
                        "(300L, 1L, 2L)",
                        eachRow((bytes, row) -> bytes.putDouble(row[1]).putDouble(row[2]))),
                npy("fortran.npy", "'<f8'", true, "(300, 2)", byColumn))) {
            Twins.assertSame(
                    Ran.abc("infer", table, "--params-file", parameters, "--observed", observed, Twins.FIXED),
                    Twins.clean(folder));
        }
    }

    @Test
    void aStructuredArrayHasNamesAndMayHoldAnything() throws IOException {
        Path table = npy(
                "t.npy",
                "[('a', '<f8'), ('when', '<M8[ns]'), ('', '|V3'), ('x', '<f4', (2,)), ('z', '<c16'), ('none', '<f4')]",
                false,
                "(300,)",
                eachRow((bytes, row) -> bytes.putDouble(row[0])
                        .put(new byte[11])
                        .putFloat((float) row[1])
                        .putFloat((float) row[2])
                        .put(new byte[16])
                        .putFloat(Float.NaN)));
        Twins.assertSame(
                Ran.abc("infer", table, "--params a --observed x_1=4,x_2=8", Twins.FIXED), Twins.clean(folder));
        assertThat(Ran.abc("validate", table, "--params a --cases 2", "--accept 50 --adjust none --json")
                        .json("statistics")
                        .toString())
                .isEqualTo("[\"x_1\",\"x_2\"]");
        Ran.abc("infer", table, "--params a --observed z=4").refused("column \"z\"", "c16");
        Ran.abc("infer", npy("o.npy", "'|O'", false, "(1,)", bytes -> {}), "--params a --observed s=4")
                .refused("o.npy", "Python objects");
        Ran.abc(
                        "infer",
                        npy("cut.npy", "'<f8'", false, "(2, 2)", bytes -> bytes.putDouble(1)),
                        "--params V1 --observed V2=4")
                .refused("cut short");
        Ran.abc(
                        "infer",
                        npy(
                                "two.npy",
                                "'<f8'",
                                false,
                                "(1,)",
                                bytes -> bytes.putDouble(1).putDouble(1)),
                        "--params V1 --observed V2=4")
                .refused("more follows");
    }

    /** The header lists ra before t1, but scenario 1 names t1 first. Scenario 2 has no ra, and N2 is constant. */
    private Path diyabc() throws IOException {
        Files.writeString(folder.resolve("headerRF.txt"), """
            data.mss
            5 parameters and 2 summary statistics

            2 scenarios: 3 2
            scenario 1 [0.5] (4)
            N1 N2 N2
            0 sample 1
            t1 split 3 1 2 ra
            scenario 2 [0.5] (3)
            N2 N2
            0 sample 1
            t1-5 VarNe 1 N1

            historical parameters priors (4,0)
            N1 N UN[0,10,0.0,0.0]
            N2 N UN[500,500,0.0,0.0]
            ra A UN[0.05,0.95,0.0,0.0]
            t1 T LU[1.0E1,1.0E3,0.0,0.0]

            scenario N1 ra t1 \u00b5mic_1 HET_1_1 VAR_1_1
            """, StandardCharsets.ISO_8859_1);
        ByteBuffer bytes = ByteBuffer.allocate(1 << 14).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.of(300, 2, 150, 150, 4, 3, 2).forEach(bytes::putInt);
        for (int i = 0; i < 300; i++) {
            double[] p = parameters(i);
            bytes.putInt(1 + i % 2);
            (i % 2 == 0 ? DoubleStream.of(p[0], p[2], p[1], p[3]) : DoubleStream.of(p[2], p[0], p[3]))
                    .forEach(x -> bytes.putFloat((float) x));
            bytes.putFloat((float) Twins.ROWS[i][1]).putFloat((float) Twins.ROWS[i][2]);
        }
        return Files.write(folder.resolve("reftableRF.bin"), Arrays.copyOf(bytes.array(), bytes.position()));
    }

    /** In the header's order. */
    private static double[] parameters(int row) {
        double a = Twins.ROWS[row][0];
        return DoubleStream.of(
                        a, row % 2 == 0 ? 0.9 - a * a / 125 : Double.NaN, 10 + Math.pow(a, 3), 1e-4 * Math.sqrt(a))
                .map(x -> (float) x)
                .toArray();
    }

    @Test
    void diyabcsParametersFollowTheirScenario() throws IOException {
        Path table = diyabc();
        Path twin = Twins.text(
                folder.resolve("twin.csv"),
                "scenario,N1,ra,t1,mu,HET_1_1,VAR_1_1\n",
                i -> (1 + i % 2) + "," + Arrays.toString(parameters(i)).replaceAll("[\\[\\]]", "") + ","
                        + Twins.ROWS[i][1] + "," + Twins.ROWS[i][2]);
        String observed = "--observed HET_1_1=4,VAR_1_1=8";
        Twins.assertSame(
                Ran.abc("infer", table, "--where scenario=1", observed, Twins.FIXED),
                Ran.abc("infer", twin, "--where scenario=1 --params N1,ra,t1,mu", observed, Twins.FIXED));
        Twins.assertSame(
                Ran.abc("infer", table, "--where scenario=2", observed, Twins.FIXED),
                Ran.abc("infer", twin, "--where scenario=2 --params N1,t1,mu", observed, Twins.FIXED));
        assertThat(Ran.abc("choose", folder, observed, "--accept 80 --cases 4 --json")
                        .json("models"))
                .isEqualTo(Ran.abc("choose", twin, observed, "--model-column scenario --accept 80 --cases 4 --json")
                        .json("models"));
        assertThat(Ran.abc("infer", table, "--params N1", observed, Twins.FIXED).warnings())
                .contains("pooled-scenarios");
    }

    @Test
    void aDiyabcTableThatIsCutOrHasAnotherHeaderSaysSo() throws IOException {
        Path table = diyabc();
        Supplier<Ran> infer = () -> Ran.abc("infer", table, "--where scenario=1 --observed HET_1_1=4", Twins.FIXED);
        Files.write(table, Arrays.copyOf(Files.readAllBytes(table), (int) Files.size(table) - 30));
        assertThat(infer.get().warnings()).containsExactly("truncated-row");
        Path header = folder.resolve("headerRF.txt");
        Files.writeString(
                header, Files.readString(header, StandardCharsets.ISO_8859_1).replace("500,500", "500,900"));
        infer.get().refused("does not go with", "scenario 1 has 4 parameters");
        Files.delete(header);
        infer.get().refused("no headerRF.txt beside it");
    }

    private static Path shared(String name) {
        Path file = Ran.ROOT.resolveSibling("shared/faults/arrow/" + name);
        Ran.needs(Files.exists(file), "../shared is present");
        return file;
    }

    /** All hold the same p and s. The twin is a plain stream, which release 1 read too. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "bare-schema.arrow",
                "js-dict-file.arrow",
                "js-file.arrow",
                "padded-magic.arrow",
                "polars-cat.arrow",
                "polars-str.arrow",
                "stream-no-eos.arrows"
            })
    void otherWritersArrowFilesAreRead(String name) {
        String rest = "--params p --observed s=0.5 " + Twins.FIXED;
        assertThat(Ran.abc("infer", shared(name), rest).json("parameters"))
                .isEqualTo(Ran.abc("infer", shared("js-bool.arrow"), rest).json("parameters"));
    }

    @Test
    void polarsTextNamesModelsAndPandasIndexIsNoStatistic() {
        String rest = "--model-column model --observed s=0.5 --accept 50 --cases 4 --json";
        assertThat(Ran.abc("choose", shared("polars-cat.arrow"), rest)
                        .json("models")
                        .getAsJsonObject()
                        .keySet())
                .containsExactly("constant", "growth");
        assertThat(Ran.abc("choose", shared("polars-cat.arrow"), rest).json("models"))
                .isEqualTo(Ran.abc("choose", shared("polars-str.arrow"), rest).json("models"));
        Ran validated = Ran.abc(
                "validate", shared("pandas-index.arrow"), "--params p --accept 50 --adjust none --cases 2 --json");
        assertThat(validated.json("statistics").toString()).isEqualTo("[\"s\"]");
        assertThat(validated.warnings()).isEmpty();
    }

    @Test
    void aFormatThatIsNotReadIsNamed() throws IOException {
        Ran.abc(
                        "infer",
                        Files.writeString(folder.resolve("t.parquet"), "PAR1\u0015\u0004"),
                        "--params a --observed s=1")
                .refused("is Parquet", "write_feather");
    }
}
