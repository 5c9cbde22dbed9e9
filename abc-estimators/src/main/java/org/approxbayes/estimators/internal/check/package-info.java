/** Checks of the observation and of its posterior. */
@NullMarked
package org.approxbayes.estimators.internal.check;

import org.jspecify.annotations.NullMarked;
