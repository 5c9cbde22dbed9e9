/** Work that is sent to other machines, and what they send back. */
@NullMarked
package org.approxbayes.support.internal.cluster;

import org.jspecify.annotations.NullMarked;
