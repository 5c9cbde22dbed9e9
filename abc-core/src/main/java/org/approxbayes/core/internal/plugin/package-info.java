/** Finds extensions on the class path and in drop-in jars. */
@NullMarked
package org.approxbayes.core.internal.plugin;

import org.jspecify.annotations.NullMarked;
