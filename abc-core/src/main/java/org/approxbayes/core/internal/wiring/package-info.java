/** Joins the stages of a run with Guice, under the user's modules. */
@NullMarked
package org.approxbayes.core.internal.wiring;

import org.jspecify.annotations.NullMarked;
