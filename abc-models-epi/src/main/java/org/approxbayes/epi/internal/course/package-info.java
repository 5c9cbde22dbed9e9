/** The course of an epidemic along the rows of its data: simulated afresh, or filtered by the data and continued. */
@NullMarked
package org.approxbayes.epi.internal.course;

import org.jspecify.annotations.NullMarked;
