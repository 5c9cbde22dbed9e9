package org.approxbayes.results.internal;

import java.util.function.Supplier;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.tables.internal.table.Target;

/** One quantity's posterior, and its prior, which is worked out only for a figure. */
public record QuantityResult(
        Target target, Marginal marginal, Density posterior, Supplier<Density> prior, Explanation explanation) {}
