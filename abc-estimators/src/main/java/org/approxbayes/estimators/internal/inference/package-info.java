/** Fits any estimator to a table, and turns its answers into margins, draws and results. */
@NullMarked
package org.approxbayes.estimators.internal.inference;

import org.jspecify.annotations.NullMarked;
