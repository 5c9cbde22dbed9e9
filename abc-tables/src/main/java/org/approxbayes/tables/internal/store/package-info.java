/** A table while it is being simulated, and the files that keep it safe meanwhile. */
@NullMarked
package org.approxbayes.tables.internal.store;

import org.jspecify.annotations.NullMarked;
