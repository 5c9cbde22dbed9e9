/** Draws and densities of counts and of observation noise. */
@NullMarked
package org.approxbayes.epi.internal.chance;

import org.jspecify.annotations.NullMarked;
