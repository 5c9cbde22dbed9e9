package org.approxbayes.support.internal;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;

/** Matches the names that users type with those that exist, and words the miss. */
public final class Names {
    /** More would not fit in a one-line message. */
    private static final int LISTED = 12;

    private static final List<String> CODE_PAGES = List.of(
            "windows-1250",
            "windows-1251",
            "windows-1253",
            "windows-1254",
            "windows-1257",
            "IBM850",
            "x-MacRoman",
            "windows-31j",
            "GBK",
            "x-windows-949");
    private static final Pattern SPACES = Pattern.compile("[\\s\\u00a0]+");

    private Names() {}

    /**
     * The position of {@code wanted}, or -1. An exact match wins, since ABCtoolbox tables hold both k_1 and K_1.
     * Failing that, letter case, spacing and Unicode form are ignored, and then the code page.
     */
    public static int find(List<String> known, String wanted) {
        int exact = known.indexOf(wanted);
        if (exact >= 0) {
            if (known.lastIndexOf(wanted) != exact) {
                throw new InputException("columns " + (exact + 1) + " and " + (known.lastIndexOf(wanted) + 1)
                        + " are both named \"" + wanted + "\". Rename one.");
            }
            return exact;
        }
        String folded = fold(wanted);
        int[] alike = IntStream.range(0, known.size())
                .filter(i -> fold(known.get(i)).equals(folded))
                .toArray();
        if (alike.length == 0 && !wanted.chars().allMatch(c -> c < 128)) {
            alike = IntStream.range(0, known.size())
                    .filter(i -> misdecoded(known.get(i), wanted) || misdecoded(wanted, known.get(i)))
                    .toArray();
        }
        if (alike.length > 1) {
            throw new InputException("\"" + wanted + "\" could be \"" + known.get(alike[0]) + "\" or \""
                    + known.get(alike[1]) + "\". Give the exact name.");
        }
        return alike.length == 0 ? -1 : alike[0];
    }

    /** As {@link #find}, but a miss is an error. {@code kind} is a noun such as "column". */
    public static int require(List<String> known, String wanted, String kind) {
        int index = find(known, wanted);
        if (index < 0) {
            throw new InputException(unknown(kind, wanted, known));
        }
        return index;
    }

    /** The known spelling of {@code wanted}. */
    public static String resolve(Collection<String> known, String wanted, String kind) {
        List<String> list = List.copyOf(known);
        return list.get(require(list, wanted, kind));
    }

    public static String unknown(String kind, String wanted, List<String> known) {
        String start = "unknown " + kind + " \"" + brief(wanted) + "\". ";
        String folded = fold(brief(wanted));
        return known.stream()
                .min(Comparator.comparingInt(name -> edits(fold(brief(name)), folded)))
                .map(nearest -> edits(fold(brief(nearest)), folded) <= (folded.length() + 1) / 3
                        ? start + "Did you mean \"" + brief(nearest) + "\"?"
                        : start + "The choices are " + list(known) + ".")
                .orElse(start + "There are none to choose from.");
    }

    public static String list(Collection<String> names) {
        String shown = names.stream().limit(LISTED).map(Names::brief).collect(Collectors.joining(", "));
        return names.size() > LISTED ? shown + " and " + (names.size() - LISTED) + " more" : shown;
    }

    /** The names with their values, highest first; empty if there are no values. */
    public static Map<String, Double> ranked(List<String> names, double[] values) {
        Map<String, Double> ranked = new LinkedHashMap<>();
        Arrays.stream(Vectors.order(Vectors.shifted(values, 0, -1))).forEach(j -> ranked.put(names.get(j), values[j]));
        return ranked;
    }

    /** Text made fit to be part of a file's name on any system. */
    public static String fileName(String text) {
        return line(text, 60).replaceAll("[^A-Za-z0-9_]+", "-").replaceAll("^-|-$", "");
    }

    /** Text from a file, made fit for a one-line message. */
    public static String brief(String text) {
        return line(text, 60);
    }

    public static String line(String text, int limit) {
        return (text.length() > limit ? text.substring(0, limit) + "..." : text)
                .replaceAll("\\s*\\p{Cntrl}+\\s*", " ")
                .strip();
    }

    public static String fold(String name) {
        return SPACES.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
                .replaceAll(" ")
                .strip()
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
    }

    /** Whether {@code read}, decoded as Windows-1252, spells {@code meant} in another code page. */
    private static boolean misdecoded(String read, String meant) {
        Charset western = Charset.forName("windows-1252");
        return CODE_PAGES.stream()
                .filter(Charset::isSupported)
                .map(Charset::forName)
                .anyMatch(page ->
                        page.newEncoder().canEncode(meant) && new String(meant.getBytes(page), western).equals(read));
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int above = row[j];
                row[j] = Math.min(
                        Math.min(above, row[j - 1]) + 1, diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                diagonal = above;
            }
        }
        return row[b.length()];
    }

    /** As {@link #fold}, for a key or an option, in which - and _ are the same. */
    public static String foldKey(String key) {
        return fold(key).replace('-', '_');
    }
}
