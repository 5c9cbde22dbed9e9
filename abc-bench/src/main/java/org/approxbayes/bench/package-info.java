/** Studies of estimators. Start at {@link org.approxbayes.bench.Bench}. */
@NullMarked
package org.approxbayes.bench;

import org.jspecify.annotations.NullMarked;
