/** Fills a reference table, and keeps it safe on disk meanwhile. */
@NullMarked
package org.approxbayes.core.internal.simulation;

import org.jspecify.annotations.NullMarked;
