/** Reads a table from its files, in any format and any number of shards. */
@NullMarked
package org.approxbayes.tables.internal.file;

import org.jspecify.annotations.NullMarked;
