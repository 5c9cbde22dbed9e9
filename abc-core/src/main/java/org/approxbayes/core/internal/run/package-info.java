/** A run as the user asked for it, from a run file, flags or Java, and its execution. */
@NullMarked
package org.approxbayes.core.internal.run;

import org.jspecify.annotations.NullMarked;
