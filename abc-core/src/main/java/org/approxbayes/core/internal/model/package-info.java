/** Turns a model, its section, its settings and the priors into a simulator. */
@NullMarked
package org.approxbayes.core.internal.model;

import org.jspecify.annotations.NullMarked;
