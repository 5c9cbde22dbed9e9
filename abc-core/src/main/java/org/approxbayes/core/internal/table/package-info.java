/** The reference table, the observation, and their files. */
@NullMarked
package org.approxbayes.core.internal.table;

import org.jspecify.annotations.NullMarked;
