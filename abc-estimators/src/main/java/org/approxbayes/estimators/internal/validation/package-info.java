/** How an estimator does on rows whose parameters are known. */
@NullMarked
package org.approxbayes.estimators.internal.validation;

import org.jspecify.annotations.NullMarked;
