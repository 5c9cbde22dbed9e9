/** Checks that authors run on their own extensions, from any test framework. */
@NullMarked
package org.approxbayes.api.testing;

import org.jspecify.annotations.NullMarked;
