package org.approxbayes.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.CompressionUtil;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.arrow.ArrowBatch;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our reader and writer against Apache Arrow's Java library. */
class ArrowTest {
    @TempDir
    Path folder;

    @Test
    void arrowOpensWhatWeWrite() throws IOException {
        Path file = folder.resolve("t.arrow");
        Supplier<Analysis> analysis = () -> Abc.create()
                .model(Fixtures.normal(p -> Objects.checkIndex(p.row() == 3 ? 1 : 0, 1)))
                .simulations(40_000);
        analysis.get().simulateTo(file);
        List<Double> mu = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        try (RootAllocator allocator = new RootAllocator();
                ArrowFileReader reader = new ArrowFileReader(Files.newByteChannel(file), allocator)) {
            VectorSchemaRoot root = reader.getVectorSchemaRoot();
            assertThat(root.getSchema().getCustomMetadata().get("abc")).contains("\"format\":1", "\"seed\":1");
            while (reader.loadNextBatch()) {
                ValueVectorUtility.validateFull(root);
                for (int i = 0; i < root.getRowCount(); i++) {
                    if (root.getVector("abc_failure").isNull(i)) {
                        mu.add((Double) root.getVector("mu").getObject(i));
                    } else {
                        failures.add(root.getVector("abc_row").getObject(i) + " "
                                + root.getVector("abc_failure").getObject(i));
                    }
                }
            }
        }
        assertThat(mu.stream().mapToDouble(x -> x).toArray())
                .isEqualTo(analysis.get().simulate().column("mu"));
        assertThat(failures).singleElement().asString().startsWith("3 java.lang.IndexOutOfBoundsException");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NO_COMPRESSION", "LZ4_FRAME"})
    void weOpenWhatArrowWrites(String codec) throws IOException {
        Path file = folder.resolve("foreign.arrow");
        try (RootAllocator allocator = new RootAllocator();
                VarCharVector label = new VarCharVector("label", allocator);
                IntVector count = new IntVector("count", allocator);
                Float4Vector single = new Float4Vector("single", allocator)) {
            for (int i = 0; i < 200; i++) {
                label.setSafe(i, (i % 2 == 0 ? "größe" : "b").getBytes(UTF_8));
                count.setSafe(i, i == 1 ? 0 : 1, -(i % 3));
                single.setSafe(i, i / 4f);
            }
            VectorSchemaRoot root = VectorSchemaRoot.of(label, count, single);
            root.setRowCount(200);
            try (ArrowFileWriter writer = new ArrowFileWriter(
                    root,
                    null,
                    FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                    Map.of(),
                    IpcOption.DEFAULT,
                    codec.equals("LZ4_FRAME")
                            ? CommonsCompressionFactory.INSTANCE
                            : NoCompressionCodec.Factory.INSTANCE,
                    CompressionUtil.CodecType.valueOf(codec))) {
                writer.start();
                writer.writeBatch();
            }
        }
        try (ArrowReader reader = new ArrowReader(file)) {
            ArrowBatch batch = reader.next();
            assertThat(batch.texts(0)).startsWith("größe", "b");
            assertThat(batch.numbers(1)).startsWith(0, Double.NaN, -2);
            assertThat(batch.numbers(2)).hasSize(200).endsWith(49.75);
            assertThat(reader.next()).isNull();
            assertThat(reader.whole()).isTrue();
        }
    }

    @Test
    void aCutOrChangedTableIsRefused() throws IOException {
        Path file = folder.resolve("t.arrow");
        Abc.create().model(Fixtures.normal()).simulations(1000).simulateTo(file);
        byte[] bytes = Files.readAllBytes(file);
        byte[] flipped = bytes.clone();
        flipped[bytes.length / 2] ^= 1;
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(bytes, bytes.length / 2), Arrays.copyOf(bytes, 40))) {
            Files.write(file, damaged);
            assertThatThrownBy(() ->
                            Abc.create().table(file).observed(Map.of("x", 0)).run())
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("damaged");
        }
    }
}
