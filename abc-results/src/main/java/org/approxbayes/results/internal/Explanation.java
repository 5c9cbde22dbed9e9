package org.approxbayes.results.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an estimator says of how it made one quantity's posterior. The costly parts are worked out when asked for. */
public interface Explanation {
    /**
     * The grounds for the choices.
     *
     * @param fields further fields of the quantity in summary.json: numbers, text, lists and maps
     * @param note a sentence for the report, which introduces the rankings
     * @param localSize the paper's n |B| p(observed); NaN without a window
     */
    record Evidence(Map<String, Object> fields, String note, List<Ranking> rankings, double localSize) {}

    /** Things of one kind, such as candidates or statistics, each with a figure. */
    record Ranking(String kind, String figure, List<Ranked> rows) {
        /** No reader studies a longer table; summary.json has the rest. */
        public static final int MOST_ROWS = 30;

        public static Ranking importance(Map<String, Double> byStatistic) {
            return new Ranking(
                    "statistic",
                    "importance",
                    byStatistic.entrySet().stream()
                            .limit(MOST_ROWS)
                            .map(entry -> new Ranked(entry.getKey(), entry.getValue(), false))
                            .toList());
        }
    }

    record Ranked(String name, Number value, boolean chosen) {}

    /**
     * The posterior under other adjustments, by name.
     *
     * @param all every adjustment that any quantity may show, so that each keeps one colour
     */
    record Alternatives(Map<String, Density> posteriors, List<String> all) {}

    /** A sample of a regression's residuals, against its fitted values or the like. */
    record Residuals(String xTitle, double[] xs, String yTitle, double[] ys) {}

    /** A few words on the method, as "linear, heteroscedastic". */
    String method();

    /** A few words on the statistics used, as "log(rho), S". */
    default String statistics() {
        return "all";
    }

    Evidence evidence();

    default Alternatives alternatives() {
        return new Alternatives(Map.of(), List.of());
    }

    default Optional<WindowDetails> window() {
        return Optional.empty();
    }

    /** Of about {@code count} rows. */
    default Optional<Residuals> residuals(int count) {
        return Optional.empty();
    }
}
