/** Finds extensions on the class path and in drop-in jars, and watches those that a module binds. */
@NullMarked
package org.approxbayes.core.internal.plugin;

import org.jspecify.annotations.NullMarked;
