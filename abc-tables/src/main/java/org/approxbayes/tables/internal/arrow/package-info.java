/** Arrow IPC, written on the format's own message classes. The full Arrow library would need {@code --add-opens} in every program that stores a table. */
@NullMarked
package org.approxbayes.tables.internal.arrow;

import org.jspecify.annotations.NullMarked;
