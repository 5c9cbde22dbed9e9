/** Part of the build: it packs the R and Python packages. */
@NullMarked
package org.approxbayes.bindings.internal;

import org.jspecify.annotations.NullMarked;
