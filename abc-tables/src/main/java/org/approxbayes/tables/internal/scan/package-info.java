/** Passes over a table that is too large to hold: its rows in chunks, and what is gathered from them. */
@NullMarked
package org.approxbayes.tables.internal.scan;

import org.jspecify.annotations.NullMarked;
