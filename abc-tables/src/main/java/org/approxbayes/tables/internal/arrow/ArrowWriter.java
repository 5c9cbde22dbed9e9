package org.approxbayes.tables.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Utf8;

/** Writes the IPC stream format, and the file format, which is that stream between a magic word and a footer. */
public final class ArrowWriter {
    static final byte[] MAGIC = "ARROW1".getBytes(UTF_8);
    static final String CHECKSUM = "crc32";

    /** How a column is stored. */
    public enum Kind {
        FLOAT64,
        INT64,
        TEXT
    }

    /** A column of the schema. */
    public record Column(String name, Kind kind) {}

    private final OutputStream out;
    private final List<Column> columns;
    private final Map<String, String> metadata;
    private final List<long[]> blocks = new ArrayList<>();
    private long position;

    /** A writer that has written nothing yet; one that appends to a stream goes straight to {@link #batch}. */
    public ArrowWriter(OutputStream out, List<Column> columns, Map<String, String> metadata) {
        this.out = out;
        this.columns = columns;
        this.metadata = metadata;
    }

    public void startFile() throws IOException {
        write(Arrays.copyOf(MAGIC, 8));
        startStream();
    }

    public void startStream() throws IOException {
        FlatBufferBuilder builder = new FlatBufferBuilder();
        message(builder, MessageHeader.Schema, schema(builder), new byte[0]);
    }

    /** One record batch: the numeric columns in order, and the rows' values for the text column, "" for null. */
    public void batch(double[][] numbers, List<String> texts) throws IOException {
        int rows = texts.size();
        List<byte[]> buffers = new ArrayList<>();
        int next = 0;
        for (Column column : columns) {
            if (column.kind() == Kind.TEXT) {
                addText(texts, buffers);
                continue;
            }
            ByteBuffer values = ByteBuffer.allocate(8 * rows).order(ByteOrder.LITTLE_ENDIAN);
            double[] source = numbers[next++];
            if (column.kind() == Kind.FLOAT64) {
                values.asDoubleBuffer().put(source);
            } else {
                for (double value : source) {
                    values.putLong((long) value);
                }
            }
            buffers.add(new byte[0]);
            buffers.add(values.array());
        }
        int[] offsets = new int[buffers.size() + 1];
        for (int i = 0; i < buffers.size(); i++) {
            offsets[i + 1] = Math.addExact(offsets[i], padded(buffers.get(i).length));
        }
        byte[] body = new byte[offsets[buffers.size()]];
        FlatBufferBuilder builder = new FlatBufferBuilder();
        RecordBatch.startBuffersVector(builder, buffers.size());
        for (int i = buffers.size() - 1; i >= 0; i--) {
            System.arraycopy(buffers.get(i), 0, body, offsets[i], buffers.get(i).length);
            Buffer.createBuffer(builder, offsets[i], buffers.get(i).length);
        }
        int bufferVector = builder.endVector();
        RecordBatch.startNodesVector(builder, columns.size());
        for (int j = columns.size() - 1; j >= 0; j--) {
            FieldNode.createFieldNode(
                    builder,
                    rows,
                    columns.get(j).kind() == Kind.TEXT
                            ? texts.stream().filter(String::isEmpty).count()
                            : 0);
        }
        long start = position;
        message(
                builder,
                MessageHeader.RecordBatch,
                RecordBatch.createRecordBatch(builder, rows, builder.endVector(), bufferVector, 0, 0),
                body);
        blocks.add(new long[] {start, position - start - body.length, body.length});
    }

    private static void addText(List<String> texts, List<byte[]> buffers) {
        BitSet present = new BitSet();
        ByteBuffer offsets = ByteBuffer.allocate(4 * (texts.size() + 1))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0);
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        for (int i = 0; i < texts.size(); i++) {
            if (!texts.get(i).isEmpty()) {
                present.set(i);
                data.writeBytes(texts.get(i).getBytes(UTF_8));
            }
            offsets.putInt(data.size());
        }
        buffers.addAll(List.of(
                Arrays.copyOf(present.toByteArray(), (texts.size() + 7) / 8), offsets.array(), data.toByteArray()));
    }

    public void endFile() throws IOException {
        write(ints(-1, 0));
        FlatBufferBuilder builder = new FlatBufferBuilder();
        int schema = schema(builder);
        Footer.startDictionariesVector(builder, 0);
        int dictionaries = builder.endVector();
        Footer.startRecordBatchesVector(builder, blocks.size());
        for (int i = blocks.size() - 1; i >= 0; i--) {
            Block.createBlock(builder, blocks.get(i)[0], (int) blocks.get(i)[1], blocks.get(i)[2]);
        }
        builder.finish(Footer.createFooter(builder, MetadataVersion.V5, schema, dictionaries, builder.endVector(), 0));
        byte[] footer = builder.sizedByteArray();
        write(footer);
        write(ints(footer.length));
        write(MAGIC);
    }

    private int schema(FlatBufferBuilder builder) {
        int[] fields =
                columns.stream().mapToInt(column -> field(builder, column)).toArray();
        int fieldVector = Schema.createFieldsVector(builder, fields);
        return Schema.createSchema(builder, Endianness.Little, fieldVector, pairs(builder, metadata), 0);
    }

    private static int field(FlatBufferBuilder builder, Column column) {
        int name = builder.createString(column.name());
        int children = Field.createChildrenVector(builder, new int[0]);
        return switch (column.kind()) {
            case FLOAT64 ->
                Field.createField(
                        builder,
                        name,
                        true,
                        Type.FloatingPoint,
                        FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE),
                        0,
                        children,
                        0);
            case INT64 ->
                Field.createField(builder, name, true, Type.Int, Int.createInt(builder, 64, true), 0, children, 0);
            case TEXT -> {
                Utf8.startUtf8(builder);
                yield Field.createField(builder, name, true, Type.Utf8, Utf8.endUtf8(builder), 0, children, 0);
            }
        };
    }

    private static int pairs(FlatBufferBuilder builder, Map<String, String> pairs) {
        return Schema.createCustomMetadataVector(
                builder,
                new TreeMap<>(pairs)
                        .entrySet().stream()
                                .mapToInt(pair -> KeyValue.createKeyValue(
                                        builder,
                                        builder.createString(pair.getKey()),
                                        builder.createString(pair.getValue())))
                                .toArray());
    }

    private void message(FlatBufferBuilder builder, byte type, int header, byte[] body) throws IOException {
        int checksum = pairs(builder, Map.of(CHECKSUM, checksum(ByteBuffer.wrap(body))));
        builder.finish(Message.createMessage(builder, MetadataVersion.V5, type, header, body.length, checksum));
        byte[] message = builder.sizedByteArray();
        write(ints(-1, padded(message.length)));
        write(Arrays.copyOf(message, padded(message.length)));
        write(body);
    }

    static String checksum(ByteBuffer body) {
        CRC32 crc = new CRC32();
        crc.update(body);
        return Long.toHexString(crc.getValue());
    }

    private static int padded(int length) {
        return (length + 7) & ~7;
    }

    private static byte[] ints(int... values) {
        ByteBuffer buffer = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        buffer.asIntBuffer().put(values);
        return buffer.array();
    }

    private void write(byte[] bytes) throws IOException {
        out.write(bytes);
        position += bytes.length;
    }
}
