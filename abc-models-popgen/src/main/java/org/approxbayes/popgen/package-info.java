/** Sampled DNA sequences. A statistic for the built-in models summarises {@link org.approxbayes.popgen.Sample}. */
@NullMarked
package org.approxbayes.popgen;

import org.jspecify.annotations.NullMarked;
