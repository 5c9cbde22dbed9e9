/** Random problems with exact posteriors, on which wrong answers are counted. */
@NullMarked
package org.approxbayes.bench.internal.random;

import org.jspecify.annotations.NullMarked;
