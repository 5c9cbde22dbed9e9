/** The model demes: a history with its samples, the data that it gives, and its part of a report. */
@NullMarked
package org.approxbayes.popgen.internal.demography;

import org.jspecify.annotations.NullMarked;
