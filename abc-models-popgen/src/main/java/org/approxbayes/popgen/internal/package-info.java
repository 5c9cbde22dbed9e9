/** The coalescent models and their services. Not API: ask for them by name. */
@NullMarked
package org.approxbayes.popgen.internal;

import org.jspecify.annotations.NullMarked;
