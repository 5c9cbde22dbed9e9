/** What an inference gives: {@link org.approxbayes.core.posterior.Posterior} and its parts. */
@NullMarked
package org.approxbayes.core.posterior;

import org.jspecify.annotations.NullMarked;
