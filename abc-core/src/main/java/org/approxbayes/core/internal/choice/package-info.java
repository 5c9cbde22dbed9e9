/** Model choice. */
@NullMarked
package org.approxbayes.core.internal.choice;

import org.jspecify.annotations.NullMarked;
