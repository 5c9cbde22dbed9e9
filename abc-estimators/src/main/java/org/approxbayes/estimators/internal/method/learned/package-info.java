/** The estimators whose networks learn a likelihood or a posterior from the whole table. */
@NullMarked
package org.approxbayes.estimators.internal.method.learned;

import org.jspecify.annotations.NullMarked;
