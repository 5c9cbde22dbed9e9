/** The run's estimator, under the user's settings. */
@NullMarked
package org.approxbayes.core.internal.estimation;

import org.jspecify.annotations.NullMarked;
