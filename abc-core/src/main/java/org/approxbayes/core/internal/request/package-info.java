/** A run as the user asked for it, read from and written to a run file. */
@NullMarked
package org.approxbayes.core.internal.request;

import org.jspecify.annotations.NullMarked;
