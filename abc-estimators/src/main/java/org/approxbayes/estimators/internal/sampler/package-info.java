/** The samplers: the prior, sequential Monte Carlo and Markov chains. */
@NullMarked
package org.approxbayes.estimators.internal.sampler;

import org.jspecify.annotations.NullMarked;
