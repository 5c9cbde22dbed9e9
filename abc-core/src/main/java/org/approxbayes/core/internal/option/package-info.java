/** The options of a run, each declared once, and values that know where the user wrote them. */
@NullMarked
package org.approxbayes.core.internal.option;

import org.jspecify.annotations.NullMarked;
