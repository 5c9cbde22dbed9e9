/** Adjustment by small neural networks. */
@NullMarked
package org.approxbayes.core.internal.neural;

import org.jspecify.annotations.NullMarked;
