/** The stages of a run that a Guice module can replace, beside the extension points of the API. */
@NullMarked
package org.approxbayes.core.stage;

import org.jspecify.annotations.NullMarked;
