package org.approxbayes.epi.internal.series;

/** Observed or simulated data: {@code [series][row]}, with NaN where nothing was observed. */
public record Cases(Rows rows, double[][] values) {}
