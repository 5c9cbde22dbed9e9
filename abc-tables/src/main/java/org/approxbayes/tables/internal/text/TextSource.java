package org.approxbayes.tables.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;
import org.jspecify.annotations.Nullable;

/** A file as whole lines of bytes: decompressed, and in UTF-8 unless it was saved in a code page. */
public final class TextSource implements AutoCloseable {
    /** A line is held whole, and this is far more than the widest table needs. */
    public static final int MAX_LINE = 1 << 25;
    /** As text and as lines, a file takes several times its size in memory. */
    private static final int MAX_SMALL_FILE = 1 << 28;
    /** Large enough that a thread's share of parsing outweighs handing it over. */
    private static final int BLOCK = 1 << 20;
    /** Enough bytes to tell compression and UTF-16 by. */
    private static final int PEEK = 512;

    private static final Charset WESTERN = Charset.forName("windows-1252");

    private final Path file;
    private final MessageDigest digest = Hashes.digest();
    private final InputStream in;
    private @Nullable DigestInputStream hashing;
    private byte[] rest = new byte[0];
    private boolean ended;
    private boolean cutShort;

    public TextSource(Path file) {
        this.file = file;
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": this is a folder. Name the files in it.");
        }
        try {
            DigestInputStream raw = new DigestInputStream(new FileInputStream(file.toFile()), digest);
            hashing = raw;
            try {
                in = decoded(raw);
            } catch (IOException | InputException e) {
                raw.close();
                throw e;
            }
        } catch (IOException e) {
            throw Disk.unreadable(file, Files.exists(file) ? e : new NoSuchFileException(file.toString()));
        }
    }

    private TextSource(Path name, byte[] content) {
        this.file = name;
        this.in = new ByteArrayInputStream(content);
    }

    /** Text that is already in memory, such as a program's output; {@code name} stands for it in messages. */
    public static TextSource of(String name, byte[] content) {
        return new TextSource(Path.of(name), content);
    }

    private InputStream decoded(InputStream raw) throws IOException {
        byte[] head = raw.readNBytes(PEEK);
        String magic = new String(head, StandardCharsets.ISO_8859_1);
        if (magic.startsWith("\u001f\u008b")) {
            return decoded(new Unzipped(resumed(head, 0, raw)));
        }
        if (magic.startsWith("PK\u0003\u0004") || magic.startsWith("\u00d0\u00cf\u0011")) {
            throw new InputException(
                    file
                            + ": this is a workbook or a zip archive. Save the sheet as CSV, or unpack the archive; a .npz holds .npy files, which can be read.");
        }
        if (magic.matches("(?s)(PAR1[\\x00-\\x1f]|FEA1\\x00).*")) {
            throw new InputException(file + ": this is " + (magic.startsWith("P") ? "Parquet" : "version 1 of Feather")
                    + ", which abc does not read. Save it as Arrow, with write_feather in R or to_feather in pandas.");
        }
        if (magic.startsWith("\u00ef\u00bb\u00bf")) {
            return resumed(head, 3, raw);
        }
        String wide = wideEncoding(magic);
        if (wide != null) {
            return new Transcoded(new InputStreamReader(resumed(head, 0, raw), Charset.forName(wide)));
        }
        if (magic.chars().anyMatch(c -> c < '\t') && !magic.matches("[^\\x00-\\x08]+\\x00+")) {
            throw new InputException(
                    file
                            + ": this is not text. Save it as CSV (plain or gzip), Arrow or .npy; from R, use write.csv or the package approxbayes.");
        }
        return resumed(head, 0, raw);
    }

    private static @Nullable String wideEncoding(String magic) {
        if (magic.startsWith("\u00ff\u00fe\0\0") || magic.startsWith("\0\0\u00fe\u00ff")) {
            return "UTF-32";
        }
        if (magic.startsWith("\u00ff\u00fe") || magic.startsWith("\u00fe\u00ff")) {
            return "UTF-16";
        }
        for (int parity = 0; parity < 2; parity++) {
            int zeros = 0;
            for (int i = 0; i + 1 < magic.length(); i += 2) {
                zeros += magic.charAt(i + parity) == 0 && magic.charAt(i + 1 - parity) >= '\t' ? 1 : 0;
            }
            if (zeros > magic.length() / 3) {
                return parity == 0 ? "UTF-16BE" : "UTF-16LE";
            }
        }
        return null;
    }

    private static InputStream resumed(byte[] head, int skip, InputStream tail) {
        return new SequenceInputStream(new ByteArrayInputStream(head, skip, head.length - skip), tail);
    }

    public Path file() {
        return file;
    }

    /** Whether the compressed stream stopped before its end, as a killed job leaves it. */
    boolean cutShort() {
        return cutShort;
    }

    /** Whether {@link #next} has given the last block. */
    boolean ended() {
        return ended;
    }

    void requireWhole() {
        if (cutShort) {
            throw new InputException(file + ": the compressed file is cut short. Copy it again.");
        }
    }

    /** For a reader that will not ask for the {@link #hash}. */
    void skipHash() {
        if (hashing != null) {
            hashing.on(false);
        }
    }

    /** The hash of the file as stored, once it has been read to its end. */
    public String hash() {
        return Hashes.hex(digest);
    }

    /** The next whole lines, or an empty array at the end. Only the last block may lack a final line end. */
    byte[] next() {
        try {
            byte[] block = rest;
            while (!ended) {
                int had = block.length;
                int wanted = Math.max(BLOCK, had);
                block = Arrays.copyOf(block, had + wanted);
                int read = in.readNBytes(block, had, wanted);
                ended = read < wanted;
                int cut = ended ? had + read : Fields.lastLineEnd(block);
                if (cut > 0 || ended) {
                    rest = Arrays.copyOfRange(block, cut, had + read);
                    return Arrays.copyOf(block, cut);
                }
                if (block.length >= MAX_LINE) {
                    throw new InputException(file + ": a line is longer than " + (MAX_LINE >> 20)
                            + " MB, the limit. Check that the file is text with one row on each line.");
                }
            }
            return new byte[0];
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
    }

    /** All of a file that is not a reference table. */
    public byte[] readAll() {
        try {
            byte[] all = in.readNBytes(MAX_SMALL_FILE + 1);
            requireWhole();
            if (all.length > MAX_SMALL_FILE) {
                throw new InputException(file + ": this is over " + (MAX_SMALL_FILE >> 20)
                        + " MB, the limit for a file that is read whole. Check that it is the right file.");
            }
            return all;
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
    }

    /** UTF-8 if the bytes are valid as that, which code-page text almost never is; otherwise Windows-1252. */
    public static String decode(byte[] bytes, int from, int to) {
        String text = new String(bytes, from, to - from, UTF_8);
        return (text.indexOf('\ufffd') < 0 ? text : new String(bytes, from, to - from, WESTERN)).replace("\ufeff", "");
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
    }

    /** Gzip that treats a missing end as the end. It reads every member of concatenated files. */
    private final class Unzipped extends GZIPInputStream {
        Unzipped(InputStream compressed) throws IOException {
            super(
                    new FilterInputStream(compressed) {
                        // GZIPInputStream looks for another member only if this is positive.
                        @Override
                        public int available() {
                            return 1;
                        }
                    },
                    1 << 16);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            try {
                return cutShort ? -1 : super.read(buffer, offset, length);
            } catch (EOFException e) {
                cutShort = true;
                return -1;
            }
        }
    }

    /** Characters as UTF-8. */
    private static final class Transcoded extends InputStream {
        private final Reader reader;
        private InputStream pending = InputStream.nullInputStream();

        Transcoded(Reader reader) {
            this.reader = reader;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (pending.available() == 0) {
                char[] chars = new char[1 << 13];
                int count = reader.read(chars, 0, chars.length - 1);
                if (count < 0) {
                    return -1;
                }
                if (Character.isHighSurrogate(chars[count - 1])) {
                    chars[count++] = (char) reader.read();
                }
                pending = new ByteArrayInputStream(new String(chars, 0, count).getBytes(UTF_8));
            }
            return pending.read(buffer, offset, length);
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
