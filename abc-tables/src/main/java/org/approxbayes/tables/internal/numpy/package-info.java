/** NumPy's .npy files. */
@NullMarked
package org.approxbayes.tables.internal.numpy;

import org.jspecify.annotations.NullMarked;
