/** The paper's Theorems 1 and 2, checked by simulation. */
@NullMarked
package org.approxbayes.bench.internal.theorem;

import org.jspecify.annotations.NullMarked;
