/** How a sample was taken, the tally of its sites, and their statistics. Observed and simulated sites go through the same code. */
@NullMarked
package org.approxbayes.popgen.internal.variation;

import org.jspecify.annotations.NullMarked;
