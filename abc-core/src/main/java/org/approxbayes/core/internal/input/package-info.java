/** A run's table and observations, simulated or read, and its output folder. */
@NullMarked
package org.approxbayes.core.internal.input;

import org.jspecify.annotations.NullMarked;
