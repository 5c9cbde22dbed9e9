/** Random forests, for parameters and for model choice. */
@NullMarked
package org.approxbayes.core.internal.forest;

import org.jspecify.annotations.NullMarked;
