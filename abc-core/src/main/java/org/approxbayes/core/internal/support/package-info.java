/** Small tools that every stage uses: threads, random streams, names, hashes and safe writing. */
@NullMarked
package org.approxbayes.core.internal.support;

import org.jspecify.annotations.NullMarked;
