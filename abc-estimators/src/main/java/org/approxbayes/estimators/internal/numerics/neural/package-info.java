/** Adjustment by small neural networks. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.neural;

import org.jspecify.annotations.NullMarked;
