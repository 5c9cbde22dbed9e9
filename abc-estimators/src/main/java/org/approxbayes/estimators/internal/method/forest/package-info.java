/** Random forests, for parameters and for model choice. */
@NullMarked
package org.approxbayes.estimators.internal.method.forest;

import org.jspecify.annotations.NullMarked;
