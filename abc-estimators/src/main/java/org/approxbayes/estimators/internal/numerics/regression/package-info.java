/** Regression adjustment. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.regression;

import org.jspecify.annotations.NullMarked;
