/** Distances from the observation, and the rows that are near it. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.window;

import org.jspecify.annotations.NullMarked;
