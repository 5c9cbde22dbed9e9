/** The settings of the built-in estimators. */
@NullMarked
package org.approxbayes.estimators.internal.method.options;

import org.jspecify.annotations.NullMarked;
