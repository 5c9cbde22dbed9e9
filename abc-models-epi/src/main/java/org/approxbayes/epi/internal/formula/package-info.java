/** Formulas of parameters, state and time: read into a graph, bounded over spans of time, and compiled to bytecode. */
@NullMarked
package org.approxbayes.epi.internal.formula;

import org.jspecify.annotations.NullMarked;
