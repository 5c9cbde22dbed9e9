package org.approxbayes.popgen.internal.reading;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers and names in a sentence. */
public final class Wording {
    private static final int NAMED = 10;

    private Wording() {}

    public static String number(double value) {
        return String.format(Locale.ROOT, "%,.0f", value);
    }

    public static String count(long value, String noun) {
        return number((double) value) + " " + noun + (value == 1 ? "" : "s");
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    public static String some(List<String> names) {
        return names.stream().limit(NAMED).collect(Collectors.joining(", "))
                + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "");
    }
}
