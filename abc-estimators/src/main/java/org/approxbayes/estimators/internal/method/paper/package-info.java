/** The recipe of Blum (2010). */
@NullMarked
package org.approxbayes.estimators.internal.method.paper;

import org.jspecify.annotations.NullMarked;
