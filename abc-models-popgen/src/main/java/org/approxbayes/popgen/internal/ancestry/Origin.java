package org.approxbayes.popgen.internal.ancestry;

/**
 * Where and when some copies were sampled.
 *
 * @param time in the graph's units
 */
public record Origin(int deme, double time, int copies) {}
