/** The birth-death-mutation model and its services. Not API: ask for them by name. */
@NullMarked
package org.approxbayes.epi.internal;

import org.jspecify.annotations.NullMarked;
