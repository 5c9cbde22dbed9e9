/** Moves the state of a compartmental model through time: event by event, in binomial steps, or by differential equations. */
@NullMarked
package org.approxbayes.epi.internal.dynamics;

import org.jspecify.annotations.NullMarked;
