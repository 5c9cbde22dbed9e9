package org.approxbayes.tables.internal.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.batch.BinaryFile;

/**
 * What a .npy file says of its array. That is a Python dictionary, as text.
 *
 * @param fields of each element: one without a name, or those of a structured array
 * @param dataStart the first byte after the header
 */
record NumpyHeader(List<Field> fields, int elementBytes, long[] shape, boolean fortranOrder, long dataStart) {
    static final String MAGIC = "\u0093NUMPY";

    /** Enough for the names of the widest table. */
    private static final int LONGEST = 1 << 25;

    private static final Pattern TOKEN =
            Pattern.compile("'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\w+|[\\[\\](){}]");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|(.))");
    private static final Pattern TYPE = Pattern.compile("([<>|=]?)([a-zA-Z])(\\d{0,8})(\\[\\w+])?");

    /** {@code kind} is NumPy's letter, as f for a float or U for text. */
    record Field(String name, char kind, int bytes, ByteOrder order, int offset) {
        boolean isNumeric() {
            return "biuf".indexOf(kind) >= 0 && bytes <= 8;
        }
    }

    static NumpyHeader of(BinaryFile file) {
        try {
            ByteBuffer start = file.read(MAGIC.length(), 6);
            int version = start.get(0);
            int length = Objects.checkIndex(
                    version == 1 ? Short.toUnsignedInt(start.getShort(2)) : start.getInt(2), LONGEST);
            int from = version == 1 ? 10 : 12;
            Matcher tokens = TOKEN.matcher((version < 3 ? ISO_8859_1 : UTF_8).decode(file.read(from, length)));
            List<?> pairs = (List<?>) items(tokens).get(0);
            Function<String, Object> value = key -> pairs.get(Objects.checkIndex(pairs.indexOf(key), pairs.size()) + 1);
            List<Field> fields = new ArrayList<>();
            int bytes = add("", value.apply("descr"), 0, fields);
            return new NumpyHeader(
                    fields,
                    bytes,
                    sizes(value.apply("shape")),
                    value.apply("fortran_order").equals("True"),
                    (long) from + length);
        } catch (InputException e) {
            throw e.at(file.path().toString());
        } catch (RuntimeException e) {
            throw new InputException(
                    file.path() + ": the header of this NumPy file is damaged. Copy it again from its source.", e);
        }
    }

    /** Up to the closing bracket: strings and words as text, and whatever is in brackets as a list. */
    private static List<Object> items(Matcher tokens) {
        List<Object> items = new ArrayList<>();
        while (tokens.find() && !")]}".contains(tokens.group())) {
            String quoted = tokens.group(1) != null ? tokens.group(1) : tokens.group(2);
            items.add(
                    quoted != null
                            ? unescaped(quoted)
                            : "([{".contains(tokens.group()) ? items(tokens) : tokens.group());
        }
        return items;
    }

    private static String unescaped(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(3) != null
                                ? escape.group(3)
                                : Character.toString(
                                        Integer.parseInt(escape.group().substring(2), 16))));
    }

    /** Python 2 wrote an L after each. */
    private static long[] sizes(Object shape) {
        return ((List<?>) shape)
                .stream()
                        .mapToLong(size -> Long.parseLong(size.toString().replace("L", "")))
                        .toArray();
    }

    /** Adds the fields of a type that starts at {@code offset}, and gives where it ends. An array in a field x becomes x_1, x_2 and so on. */
    private static int add(String name, Object type, int offset, List<Field> fields) {
        if (type instanceof List<?> parts) {
            int end = offset;
            for (Object each : parts) {
                List<?> part = (List<?>) each;
                String own = (name.isEmpty() ? "" : name + ".")
                        + (part.get(0) instanceof List<?> titled ? titled.get(1) : part.get(0));
                long count =
                        part.size() < 3 ? 1 : Arrays.stream(sizes(part.get(2))).reduce(1, Math::multiplyExact);
                for (int k = 1; k <= Objects.checkIndex(count, LONGEST); k++) {
                    end = add(part.size() < 3 ? own : own + "_" + k, part.get(1), end, fields);
                }
            }
            return end;
        }
        Matcher match = TYPE.matcher(type.toString());
        if (!match.matches() || match.group(2).equals("O")) {
            throw new InputException(
                    "this array holds Python objects, which only Python can read. Convert it with astype(float) before saving.");
        }
        char kind = match.group(2).charAt(0);
        int bytes = Integer.parseInt(match.group(3)) * (kind == 'U' ? 4 : 1);
        // A field of bytes without a name is padding.
        if (kind != 'V' || !name.isEmpty()) {
            fields.add(new Field(
                    name,
                    kind,
                    bytes,
                    match.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                    offset));
        }
        return Math.addExact(offset, bytes);
    }
}
