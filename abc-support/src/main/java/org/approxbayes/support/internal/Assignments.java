package org.approxbayes.support.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;

/** Lists such as {@code a=1,b=normal(0, 1)}. */
public final class Assignments {
    private Assignments() {}

    /** Splits at commas outside brackets. */
    public static List<String> items(String text) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            char c = i < text.length() ? text.charAt(i) : ',';
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && (depth <= 0 || i == text.length())) {
                items.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        return items.stream().filter(item -> !item.isEmpty()).toList();
    }

    public static Map<String, String> parse(String text) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String item : items(text)) {
            int equals = item.lastIndexOf(
                    '=',
                    item.contains("(") && item.indexOf('=') < item.indexOf('(') ? item.indexOf('(') : item.length());
            if (equals < 1) {
                throw new InputException(
                        "\"" + Names.brief(item)
                                + "\" is not of the form NAME=VALUE. Separate pairs with commas, and write decimals with a point.");
            }
            String name = item.substring(0, equals).strip();
            if (values.put(name, item.substring(equals + 1).strip()) != null) {
                throw new InputException("\"" + name + "\" is given twice. Keep one.");
            }
        }
        return values;
    }

    /** A value as its flag would spell it: a map is a=b,c=d, and a list of lists 1,0;0,1. */
    public static String text(Object value) {
        if (value instanceof Map<?, ?> pairs) {
            return pairs.entrySet().stream()
                    .map(pair -> pair.getKey() + "=" + text(pair.getValue()))
                    .collect(Collectors.joining(","));
        }
        if (value instanceof List<?> items) {
            return items.stream()
                    .map(Assignments::text)
                    .collect(Collectors.joining(!items.isEmpty() && items.get(0) instanceof List ? ";" : ","));
        }
        return value.toString().strip();
    }

    /** The pairs of a map, or of its text. */
    public static Map<String, Object> pairs(Object given) {
        Map<String, Object> pairs = new LinkedHashMap<>();
        (given instanceof Map<?, ?> map ? map : parse(text(given)))
                .forEach((name, value) -> pairs.put(name.toString(), value));
        return pairs;
    }
}
