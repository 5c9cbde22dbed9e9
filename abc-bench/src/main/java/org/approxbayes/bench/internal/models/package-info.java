/** Models whose posterior is known. */
@NullMarked
package org.approxbayes.bench.internal.models;

import org.jspecify.annotations.NullMarked;
