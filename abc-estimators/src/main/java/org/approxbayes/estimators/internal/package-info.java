/** The built-in methods. Folders below follow the data: sampler, inference by a method, check and validation; choice is for models. */
@NullMarked
package org.approxbayes.estimators.internal;

import org.jspecify.annotations.NullMarked;
