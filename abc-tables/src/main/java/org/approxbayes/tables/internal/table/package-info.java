/** The reference table and the observation in memory, with where they came from. */
@NullMarked
package org.approxbayes.tables.internal.table;

import org.jspecify.annotations.NullMarked;
