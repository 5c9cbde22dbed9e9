/** From a table and an observation to a posterior. */
@NullMarked
package org.approxbayes.core.internal.inference;

import org.jspecify.annotations.NullMarked;
