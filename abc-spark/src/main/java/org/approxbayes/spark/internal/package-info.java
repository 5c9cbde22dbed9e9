/** The Spark backend. Not API: ask for it with {@code --backend spark}. */
@NullMarked
package org.approxbayes.spark.internal;

import org.jspecify.annotations.NullMarked;
