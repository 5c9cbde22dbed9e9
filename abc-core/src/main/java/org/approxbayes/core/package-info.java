/** The Java entry point. Start at {@link org.approxbayes.core.Abc}. */
@NullMarked
package org.approxbayes.core;

import org.jspecify.annotations.NullMarked;
