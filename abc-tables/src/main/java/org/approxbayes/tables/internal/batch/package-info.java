/** What the binary formats of tables have in common. */
@NullMarked
package org.approxbayes.tables.internal.batch;

import org.jspecify.annotations.NullMarked;
