/** Linear algebra on plain arrays. It is the only package that hands matrices to Colt, which hangs on NaN and misjudges rank. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.algebra;

import org.jspecify.annotations.NullMarked;
