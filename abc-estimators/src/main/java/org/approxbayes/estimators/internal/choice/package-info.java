/** Model choice. */
@NullMarked
package org.approxbayes.estimators.internal.choice;

import org.jspecify.annotations.NullMarked;
