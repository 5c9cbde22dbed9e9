package org.approxbayes.tables.internal.table;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Names that only number the columns, as a program gives them to a matrix that had none. Such columns are matched by position. */
public final class Placeholders {
    /** For a table without a header, as R's read.table names it. */
    public static final String COLUMN = "V";

    /** For a file of parameters without one. */
    public static final String PARAMETER = "P";

    /** Those of R, pandas, Polars and MATLAB, and ours. */
    private static final Pattern FIRST = Pattern.compile("(|[VXPS]|Var|column_?)([01])");

    private Placeholders() {}

    public static List<String> of(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(j -> prefix + j).toList();
    }

    /** Row names, whose column is named "", do not count. */
    public static boolean are(List<String> header) {
        List<String> names = header.stream().filter(name -> !name.isEmpty()).toList();
        Matcher first = FIRST.matcher(names.isEmpty() ? "" : names.get(0));
        return first.matches()
                && IntStream.range(0, names.size())
                        .allMatch(j -> names.get(j).equals(first.group(1) + (Integer.parseInt(first.group(2)) + j)));
    }

    /** Whether these are some of the columns of such a table: all but its parameters, say. */
    public static boolean areAmong(List<String> names, List<String> header) {
        return are(names) || (are(header) && header.containsAll(names));
    }
}
