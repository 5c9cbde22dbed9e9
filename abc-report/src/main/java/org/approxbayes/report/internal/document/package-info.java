/** What a run leaves for people and programs to read, made from result records alone. */
@NullMarked
package org.approxbayes.report.internal.document;

import org.jspecify.annotations.NullMarked;
