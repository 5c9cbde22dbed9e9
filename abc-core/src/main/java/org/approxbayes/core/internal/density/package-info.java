/** Weighted samples of one quantity: quantiles and densities, with their Monte Carlo errors. */
@NullMarked
package org.approxbayes.core.internal.density;

import org.jspecify.annotations.NullMarked;
