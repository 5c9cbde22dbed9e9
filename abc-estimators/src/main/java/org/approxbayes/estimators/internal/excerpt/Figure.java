package org.approxbayes.estimators.internal.excerpt;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;

/** Something about the whole table that passes find out, each more exactly than the last. */
interface Figure {
    /** What the next pass must gather; nothing once the figure is exact. {@code sample} gives a feature in the best sample so far. */
    List<Gatherer> next(Function<Feature, double[]> sample);

    /** Takes in what that pass has gathered. */
    void absorb();

    /** Enters its values as they are known so far. See {@link Excerpt#known}. */
    void report(Map<List<String>, Double> known);

    /** By what share of itself a distance that rests on it may still be off. */
    default double error() {
        return 0;
    }
}
