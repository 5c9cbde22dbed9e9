/** Regression adjustment in a window: what the paper and score recipes share. */
@NullMarked
package org.approxbayes.estimators.internal.method.local;

import org.jspecify.annotations.NullMarked;
