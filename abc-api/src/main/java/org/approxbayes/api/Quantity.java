package org.approxbayes.api;

/**
 * Something to infer.
 *
 * @param name its column in tables and results
 * @param support where its values lie; adjusted values are kept there
 */
public record Quantity(String name, Support support) {}
