package org.approxbayes.estimators.internal.inference;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.results.internal.Explanation;

/** How one quantity's sample was made. */
public interface Derivation extends Explanation {
    /** See {@link Marginal#adjustment}. */
    String adjustment();

    /** See {@link Marginal#transformations}. */
    Map<String, String> transformations();

    /** Whether one regression moved all the rows, so that the sample is a single smooth hump. */
    default boolean adjustedAsOne() {
        return false;
    }

    static Map<String, String> untransformed(List<String> statistics) {
        Map<String, String> names = new TreeMap<>();
        statistics.forEach(name -> names.put(name, Transformations.IDENTITY.name()));
        return Collections.unmodifiableMap(names);
    }
}
