/** How a posterior is estimated from a table: {@link org.approxbayes.core.estimator.Estimator}. */
@NullMarked
package org.approxbayes.core.estimator;

import org.jspecify.annotations.NullMarked;
