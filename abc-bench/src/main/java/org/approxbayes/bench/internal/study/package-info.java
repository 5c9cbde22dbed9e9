/** What all studies share: their conditions and their output. */
@NullMarked
package org.approxbayes.bench.internal.study;

import org.jspecify.annotations.NullMarked;
