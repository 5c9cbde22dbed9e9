/** Estimators against each other, on shared tables. */
@NullMarked
package org.approxbayes.bench.internal.compare;

import org.jspecify.annotations.NullMarked;
