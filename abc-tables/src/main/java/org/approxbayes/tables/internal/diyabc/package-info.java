/** DIYABC's binary reference tables. */
@NullMarked
package org.approxbayes.tables.internal.diyabc;

import org.jspecify.annotations.NullMarked;
