/** Priors, constraints and formulas written as text. */
@NullMarked
package org.approxbayes.core.internal.model.prior;

import org.jspecify.annotations.NullMarked;
