/** Summaries learned from many statistics. */
@NullMarked
package org.approxbayes.estimators.internal.numerics.summary;

import org.jspecify.annotations.NullMarked;
