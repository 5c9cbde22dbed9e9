/** Figures as SVG, pages as HTML, and tables as text. */
@NullMarked
package org.approxbayes.report.internal.figure;

import org.jspecify.annotations.NullMarked;
