/** Safe writing, locks, hashes and JSON. */
@NullMarked
package org.approxbayes.support.internal.io;

import org.jspecify.annotations.NullMarked;
