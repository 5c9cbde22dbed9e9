/** Immutable records of what a run found. Estimators fill them and reports read them, so neither knows the other. */
@NullMarked
package org.approxbayes.results.internal;

import org.jspecify.annotations.NullMarked;
