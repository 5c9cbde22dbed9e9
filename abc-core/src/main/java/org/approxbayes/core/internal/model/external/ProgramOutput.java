package org.approxbayes.core.internal.model.external;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.support.internal.Logical;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.text.NamedValues;
import org.approxbayes.tables.internal.text.SmallFile;

/** The numbers that a program prints, in order or under their names. */
final class ProgramOutput {
    /** R starts each line of a vector with [1], and labels a matrix with [1,] and [,1]. In Python, [1] alone is a list. */
    private static final Pattern R_INDEX = Pattern.compile("(?m)^\\h*\\[\\d+,?]\\h+(?=\\S)|\\[,\\d+]");

    /** Also the brackets of a list, a tuple or an array as Python prints it. */
    private static final Pattern BETWEEN = Pattern.compile("[\\s,;\\[\\]()]+");

    private static final Pattern NUMBER = Pattern.compile("[+-]?[\\d.]++([eE][+-]?\\d+)?");

    private static final Set<String> DISCARD = Set.of("discard", "\"discard\"");

    private ProgramOutput() {}

    static String unadorned(String text) {
        return text.indexOf('[') < 0 ? text : R_INDEX.matcher(text).replaceAll("");
    }

    static boolean discards(DataFile output) {
        return output.lines().size() == 1
                && DISCARD.contains(unadorned(output.lines().get(0).text()));
    }

    static double[] numbers(SmallFile output, List<String> names) {
        List<String> words = output.lines().stream()
                .flatMap(line -> BETWEEN.splitAsStream(unadorned(line.text())))
                .filter(word -> !word.isEmpty())
                .toList();
        // Looking for names costs more than many a simulation.
        if (words.size() == names.size()
                && words.stream().allMatch(word -> NUMBER.matcher(word).matches())) {
            return inOrder(output, names, words);
        }
        return NamedValues.in(output, names)
                .filter(NamedValues::hasNumbers)
                .map(named -> named.values(named.cases() - 1, names))
                .orElseGet(() -> inOrder(output, names, words));
    }

    private static double[] inOrder(DataFile output, List<String> names, List<String> words) {
        if (words.size() != names.size()) {
            throw output.error(
                    0,
                    "expected " + names.size() + " numbers (" + Names.list(names) + ") but got \""
                            + Names.brief(String.join(" ", words)) + "\"");
        }
        return IntStream.range(0, words.size())
                .mapToDouble(j -> Logical.of(words.get(j)).orElseGet(() -> Numbers.parse(names.get(j), words.get(j))))
                .toArray();
    }
}
