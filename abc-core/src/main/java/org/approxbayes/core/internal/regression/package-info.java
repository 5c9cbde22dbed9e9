/** Regression adjustment. */
@NullMarked
package org.approxbayes.core.internal.regression;

import org.jspecify.annotations.NullMarked;
