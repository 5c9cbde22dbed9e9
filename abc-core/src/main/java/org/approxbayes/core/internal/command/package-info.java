/** The commands: each takes a table through the later stages to a result. */
@NullMarked
package org.approxbayes.core.internal.command;

import org.jspecify.annotations.NullMarked;
