/** One folder for each way of estimating a posterior, and the estimator that chooses among them. */
@NullMarked
package org.approxbayes.estimators.internal.method;

import org.jspecify.annotations.NullMarked;
