package org.approxbayes.tables.internal.file;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/** Tells the columns that number or name the rows from those that describe the data. */
final class Identifiers {
    private static final Pattern NAMES = Pattern.compile("|\\.\\.\\.\\d+|unnamed: \\d+|__index_level_\\d+__"
            + "|(.*[ _.-])?(id|seed)"
            + "|(sim|simulation|row|run|job|task|rep|replicate|iter|iteration|dataset)[ _.-]?(id|no|nr|num|number|index|idx)?"
            + "|index|idx");

    /** With fewer rows, a statistic can count up or avoid ties by chance. */
    private static final int FEWEST_ROWS = 20;

    /** A counter may start anew in each shard or model, but steps up by one at least this often. */
    private static final double COUNTING = 0.95;

    /** Whole numbers drawn from one range would be expected to tie this often, and fail to once in 20,000 tables. */
    private static final double TIES = 10;

    private Identifiers() {}

    static boolean byName(String name) {
        return NAMES.matcher(Names.fold(name)).matches();
    }

    static boolean whole(double[] values) {
        return Arrays.stream(values).allMatch(x -> Double.isNaN(x) || x == Math.rint(x));
    }

    /** Whole numbers that are named as an identifier, count up, or fill their range without a tie. */
    static boolean is(String name, double[] values) {
        return values.length > 0 && whole(values) && (byName(name) || counts(values) || neverTies(values));
    }

    static boolean counts(double[] values) {
        return values.length >= FEWEST_ROWS
                && IntStream.range(1, values.length)
                                .filter(i -> values[i] - values[i - 1] == 1)
                                .count()
                        >= COUNTING * (values.length - 1);
    }

    private static boolean neverTies(double[] values) {
        Set<Double> seen = new HashSet<>();
        return Arrays.stream(values).allMatch(seen::add)
                && values.length * (values.length - 1.0) / 2 > TIES * (Vectors.max(values) - Vectors.min(values) + 1);
    }
}
