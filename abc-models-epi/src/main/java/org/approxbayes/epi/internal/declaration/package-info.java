/** Reads a compartmental model from its section of the run file. */
@NullMarked
package org.approxbayes.epi.internal.declaration;

import org.jspecify.annotations.NullMarked;
