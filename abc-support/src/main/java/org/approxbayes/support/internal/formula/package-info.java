/** Formulas and comparisons written as text. */
@NullMarked
package org.approxbayes.support.internal.formula;

import org.jspecify.annotations.NullMarked;
