/** Speed, as ratios to a peer measured in the same run. */
@NullMarked
package org.approxbayes.bench.internal.speed;

import org.jspecify.annotations.NullMarked;
