/** Checks of the observation against the table. */
@NullMarked
package org.approxbayes.core.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
