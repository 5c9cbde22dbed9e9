/** The command line: thin commands over {@link org.approxbayes.core.Abc}. */
@NullMarked
package org.approxbayes.cli.internal;

import org.jspecify.annotations.NullMarked;
