/** How often the forecasts of a compartmental model hold. */
@NullMarked
package org.approxbayes.bench.internal.forecast;

import org.jspecify.annotations.NullMarked;
