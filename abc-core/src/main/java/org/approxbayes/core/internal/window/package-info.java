/** Distances from the observation, and the rows that are near it. */
@NullMarked
package org.approxbayes.core.internal.window;

import org.jspecify.annotations.NullMarked;
