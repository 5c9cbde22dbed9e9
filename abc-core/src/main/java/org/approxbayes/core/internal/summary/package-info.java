/** Summaries learned from many statistics. */
@NullMarked
package org.approxbayes.core.internal.summary;

import org.jspecify.annotations.NullMarked;
