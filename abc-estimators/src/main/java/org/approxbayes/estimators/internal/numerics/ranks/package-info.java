/** The ranks of true values in the posteriors of held-out rows, which are uniform if an estimator is calibrated. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.ranks;

import org.jspecify.annotations.NullMarked;
