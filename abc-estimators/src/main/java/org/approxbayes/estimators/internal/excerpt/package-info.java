/** Draws from a table that is too large for memory what an estimator needs of it: a uniform sample, the rows near the observations, and exact scales. */
@NullMarked
package org.approxbayes.estimators.internal.excerpt;

import org.jspecify.annotations.NullMarked;
