/** The processes in which simulators run, and the R or Python session that may have started abc. */
@NullMarked
package org.approxbayes.support.internal.process;

import org.jspecify.annotations.NullMarked;
