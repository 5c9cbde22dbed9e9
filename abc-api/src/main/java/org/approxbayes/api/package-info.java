/** The extension points of abc and their value types. Start at {@link org.approxbayes.api.Model}. */
@NullMarked
package org.approxbayes.api;

import org.jspecify.annotations.NullMarked;
