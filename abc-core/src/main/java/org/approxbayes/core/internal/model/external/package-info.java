/** Simulators that are programs. */
@NullMarked
package org.approxbayes.core.internal.model.external;

import org.jspecify.annotations.NullMarked;
