/** Observed genetic data: genotypes from VCF, FASTA and ms, spectra from dadi and fastsimcoal, and the keys that say how to read them. */
@NullMarked
package org.approxbayes.popgen.internal.reading;

import org.jspecify.annotations.NullMarked;
