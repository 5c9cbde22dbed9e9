/** What a run leaves for people and programs to read. */
@NullMarked
package org.approxbayes.core.internal.report;

import org.jspecify.annotations.NullMarked;
