/** Chooses, from the data, whatever the user left on auto. */
@NullMarked
package org.approxbayes.core.internal.selection;

import org.jspecify.annotations.NullMarked;
