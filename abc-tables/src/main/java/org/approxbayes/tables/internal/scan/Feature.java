package org.approxbayes.tables.internal.scan;

import java.io.Serializable;

/**
 * A column of a {@link Chunk} under a transformation.
 *
 * @param transformation its name; "" for none
 */
public record Feature(int column, String transformation) implements Serializable {}
