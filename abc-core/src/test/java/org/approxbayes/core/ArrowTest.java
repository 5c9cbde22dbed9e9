package org.approxbayes.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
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
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.Float2Vector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.TimeStampNanoVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.compression.CompressionUtil;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.types.Types;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.arrow.ArrowBatch;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.arrow.ArrowWriter;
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
    @ValueSource(strings = {"NO_COMPRESSION", "LZ4_FRAME", "ZSTD"})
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
                    codec.equals("NO_COMPRESSION")
                            ? NoCompressionCodec.Factory.INSTANCE
                            : CommonsCompressionFactory.INSTANCE,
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

    @Test
    void columnsOfEveryTypeAreReadOrSteppedOver() throws IOException {
        Path file = folder.resolve("types.arrows");
        String longText = "longer than the twelve bytes of a view";
        try (RootAllocator allocator = new RootAllocator();
                UnionVector sparse = UnionVector.empty("sparse", allocator);
                ListVector list = ListVector.empty("list", allocator);
                TimeStampNanoVector time = new TimeStampNanoVector("time", allocator);
                ViewVarCharVector view = new ViewVarCharVector("view", allocator);
                BitVector flag = new BitVector("flag", allocator);
                DecimalVector decimal = new DecimalVector("decimal", allocator, 10, 2);
                Float2Vector half = new Float2Vector("half", allocator);
                UInt8Vector id = new UInt8Vector("id", allocator)) {
            for (int i = 0; i < 2; i++) {
                sparse.setType(i, Types.MinorType.INT);
                sparse.getIntVector().setSafe(i, i);
                list.getWriter().writeInt(i);
                time.setSafe(i, i);
                view.setSafe(i, (i == 0 ? "short" : longText).getBytes(UTF_8));
                flag.setSafe(i, i);
                decimal.setSafe(i, new BigDecimal(i == 0 ? "-12.34" : "0.05"));
                half.setSafeWithPossibleTruncate(i, i == 0 ? -1.5f : 0x1p-20f);
                id.setSafe(i, -1L - i);
            }
            VectorSchemaRoot root = VectorSchemaRoot.of(sparse, list, time, view, flag, decimal, half, id);
            root.setRowCount(3);
            try (ArrowStreamWriter writer = new ArrowStreamWriter(root, null, Files.newOutputStream(file))) {
                writer.writeBatch();
            }
        }
        try (ArrowReader reader = new ArrowReader(file)) {
            ArrowBatch batch = reader.next();
            assertThat(batch.texts(3)).containsExactly("short", longText, "");
            assertThat(batch.numbers(4)).containsExactly(0, 1, Double.NaN);
            assertThat(batch.numbers(5)).containsExactly(-12.34, 0.05, Double.NaN);
            assertThat(batch.numbers(6)).containsExactly(-1.5, 0x1p-20, Double.NaN);
            assertThat(batch.texts(7)).containsExactly("18446744073709551615", "18446744073709551614", "");
            assertThatThrownBy(() -> batch.numbers(2)).hasMessageContainingAll("\"time\"", "Timestamp");
        }
    }

    /** No library here writes one, so a little-endian stream gets another schema, and its values are turned round beforehand. */
    @Test
    void aBigEndianFileIsRead() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        FlatBufferBuilder builder = new FlatBufferBuilder();
        int field = org.apache.arrow.vector.types.pojo.Field.nullable("x", Types.MinorType.FLOAT8.getType())
                .getField(builder);
        int schema = Schema.createSchema(
                builder, Endianness.Big, Schema.createFieldsVector(builder, new int[] {field}), 0, 0);
        builder.finish(Message.createMessage(builder, MetadataVersion.V5, MessageHeader.Schema, schema, 0, 0));
        byte[] head = builder.sizedByteArray();
        bytes.write(ByteBuffer.allocate(8)
                .putInt(-1)
                .putInt(Integer.reverseBytes(head.length))
                .array());
        bytes.write(head);
        new ArrowWriter(bytes, List.of(new ArrowWriter.Column("x", ArrowWriter.Kind.FLOAT64)), Map.of())
                .batch(
                        new double[][] {{Double.longBitsToDouble(Long.reverseBytes(Double.doubleToLongBits(0.1)))}},
                        List.of(""));
        try (ArrowReader reader = new ArrowReader(Files.write(folder.resolve("big.arrows"), bytes.toByteArray()))) {
            assertThat(reader.next().numbers(0)).containsExactly(0.1);
        }
    }
}
