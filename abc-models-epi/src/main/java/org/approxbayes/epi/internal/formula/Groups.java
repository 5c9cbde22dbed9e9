package org.approxbayes.epi.internal.formula;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;

/**
 * The groups of a population. An index is only a way to spell names: with a as child, {@code S[a]} is {@code S_child}, and
 * {@code C[a, adult]} is {@code C_child_adult}.
 */
public record Groups(List<String> names) {
    private static final Pattern BRACKETS = Pattern.compile("\\[([^\\]]*)]");
    private static final Pattern LETTER = Pattern.compile("(\\p{L})\\s*(?:([+-])\\s*(\\d{1,4}))?");
    private static final Pattern SUMMED = Pattern.compile("\\bsum\\s*\\(\\s*(\\p{L})\\s*,");

    private static Stream<String> indices(String list) {
        return Arrays.stream(list.split(",", -1)).map(String::strip);
    }

    /** The letters that stand as indices in a text and that no sum runs over, in order of appearance. */
    public List<String> free(String text) {
        List<String> summed =
                SUMMED.matcher(text).results().map(match -> match.group(1)).toList();
        return BRACKETS.matcher(text)
                .results()
                .flatMap(match -> indices(match.group(1)))
                .filter(index -> !names.contains(index))
                .map(LETTER::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .filter(letter -> !summed.contains(letter))
                .distinct()
                .toList();
    }

    /** Every way of giving each letter a group, by its position. No letters have one way. */
    public List<Map<String, Integer>> assignments(List<String> letters) {
        if (!letters.isEmpty()) {
            requireSome();
        }
        if (letters.size() > 2) {
            throw new InputException("this has the indices " + String.join(", ", letters)
                    + ", but two are the most. Sum over the others, as sum(b, I[b]).");
        }
        List<Map<String, Integer>> all = List.of(Map.of());
        for (String letter : letters) {
            all = all.stream()
                    .flatMap(given -> IntStream.range(0, names.size()).mapToObj(g -> with(given, letter, g)))
                    .toList();
        }
        return all;
    }

    static Map<String, Integer> with(Map<String, Integer> given, String letter, int group) {
        Map<String, Integer> more = new LinkedHashMap<>(given);
        more.put(letter, group);
        return more;
    }

    public void requireSome() {
        if (names.isEmpty()) {
            throw new InputException(
                    "this is given by group, but there are none. List them, as groups = [\"child\", \"adult\"].");
        }
    }

    /** The name of what was written once for all groups, under one assignment. */
    public String spelled(String base, Map<String, Integer> given) {
        return given.values().stream().map(g -> "_" + names.get(g)).collect(Collectors.joining("", base, ""));
    }

    /** The name that {@code base[list]} stands for; empty if an index such as a + 1 leads past the groups. */
    public Optional<String> indexed(String base, String list, Map<String, Integer> given) {
        requireSome();
        int[] groups = indices(list).mapToInt(index -> position(index, given)).toArray();
        return Arrays.stream(groups).anyMatch(g -> g < 0 || g >= names.size())
                ? Optional.empty()
                : Optional.of(Arrays.stream(groups)
                        .mapToObj(g -> "_" + names.get(g))
                        .collect(Collectors.joining("", base, "")));
    }

    private int position(String index, Map<String, Integer> given) {
        int named = names.indexOf(index.replaceAll("^['\"]|['\"]$", ""));
        Matcher letter = LETTER.matcher(index);
        if (named >= 0) {
            return named;
        }
        if (!letter.matches()) {
            throw new InputException("\"" + index + "\" is no group. Write one of " + String.join(", ", names)
                    + ", or a single letter for each in turn.");
        }
        Integer group = given.get(letter.group(1));
        if (group == null) {
            throw new InputException("the index " + letter.group(1) + " stands for no group here. Sum over it, as sum("
                    + letter.group(1) + ", ...), or name a group.");
        }
        return group + (letter.group(2) == null ? 0 : Integer.parseInt(letter.group(2) + letter.group(3)));
    }

    /** The one of {@code names} that a file's label stands for, in any letter case unless that is ambiguous; otherwise the label. */
    public static String spelling(String label, List<String> names) {
        List<String> alike =
                names.stream().filter(label.strip()::equalsIgnoreCase).toList();
        return alike.size() == 1 ? alike.get(0) : label.strip();
    }
}
