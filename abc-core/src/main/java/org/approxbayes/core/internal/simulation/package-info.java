/** Fills a reference table: by a sampler, on a backend, into a store. */
@NullMarked
package org.approxbayes.core.internal.simulation;

import org.jspecify.annotations.NullMarked;
