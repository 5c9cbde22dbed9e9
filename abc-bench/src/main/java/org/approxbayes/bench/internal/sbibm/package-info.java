/** The sbibm benchmark and its score. */
@NullMarked
package org.approxbayes.bench.internal.sbibm;

import org.jspecify.annotations.NullMarked;
