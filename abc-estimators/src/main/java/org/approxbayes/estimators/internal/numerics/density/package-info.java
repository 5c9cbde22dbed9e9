/** Weighted samples of one quantity: quantiles and densities, with their Monte Carlo errors. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.density;

import org.jspecify.annotations.NullMarked;
