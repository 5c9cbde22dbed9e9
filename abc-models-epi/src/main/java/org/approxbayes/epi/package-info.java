/** Genotypes sampled from an outbreak. A statistic for the built-in model summarises {@link org.approxbayes.epi.Clusters}. */
@NullMarked
package org.approxbayes.epi;

import org.jspecify.annotations.NullMarked;
