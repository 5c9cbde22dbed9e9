/** The families of distributions that a prior can name. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.distribution;

import org.jspecify.annotations.NullMarked;
