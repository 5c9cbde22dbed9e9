/** Small tools that every module uses: threads, random streams, arrays, names and numbers. */
@NullMarked
package org.approxbayes.support.internal;

import org.jspecify.annotations.NullMarked;
