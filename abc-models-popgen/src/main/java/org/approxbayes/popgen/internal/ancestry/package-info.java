/** The structured coalescent with recombination, and the mutations on it. */
@NullMarked
package org.approxbayes.popgen.internal.ancestry;

import org.jspecify.annotations.NullMarked;
