/** Demes files: reading one whose numbers may be formulas, resolving it for a draw, and writing the result. */
@NullMarked
package org.approxbayes.popgen.internal.graph;

import org.jspecify.annotations.NullMarked;
