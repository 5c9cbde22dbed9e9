/** What abc reads of the values that plug-ins make. */
@NullMarked
package org.approxbayes.api.internal;

import org.jspecify.annotations.NullMarked;
