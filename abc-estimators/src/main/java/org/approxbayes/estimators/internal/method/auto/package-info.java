/** The default recipe, which compares the others on held-out rows. */
@NullMarked
package org.approxbayes.estimators.internal.method.auto;

import org.jspecify.annotations.NullMarked;
