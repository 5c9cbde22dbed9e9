/** Brings columns of any shape to a form that a network can learn from. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.coding;

import org.jspecify.annotations.NullMarked;
