/** Answers by a model's own likelihood, where it has one: the posterior, and the evidence for model choice. */
@NullMarked
package org.approxbayes.estimators.internal.likelihood;

import org.jspecify.annotations.NullMarked;
