/** Simulators that are programs. */
@NullMarked
package org.approxbayes.core.internal.external;

import org.jspecify.annotations.NullMarked;
