/** The figures and tables of Blum (2010), recomputed. */
@NullMarked
package org.approxbayes.bench.internal.paper;

import org.jspecify.annotations.NullMarked;
