/** The one reader of text: encodings, layouts and numbers, and the CSV that we write. */
@NullMarked
package org.approxbayes.tables.internal.text;

import org.jspecify.annotations.NullMarked;
