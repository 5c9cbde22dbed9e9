/** The rows of a time series: their times or dates, what is observed at each, and the files that give them. */
@NullMarked
package org.approxbayes.epi.internal.series;

import org.jspecify.annotations.NullMarked;
