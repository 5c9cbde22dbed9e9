package org.approxbayes.results.internal;

import java.util.Map;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** Statistics simulated at draws from the posterior, with each one's two-sided p-value at the observation. */
public record PredictiveResult(Table simulated, Observation observation, Map<String, Double> pValues) {}
