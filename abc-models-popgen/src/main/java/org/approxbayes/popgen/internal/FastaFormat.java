package org.approxbayes.popgen.internal;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;
import org.approxbayes.popgen.internal.reading.Alignment;
import org.approxbayes.popgen.internal.reading.Alignment.Sequence;

/**
 * An alignment of one locus, with one record named "ancestor", "ancestral" or "root". Sites with a gap or an ambiguous
 * base in any record are left out. So are sites where all samples agree, since those mutations predate their ancestor.
 */
public final class FastaFormat implements DataFormat<Sample> {

    @Override
    public String name() {
        return "fasta";
    }

    @Override
    public String description() {
        return "an aligned FASTA file with a record named ancestor";
    }

    @Override
    public Class<Sample> dataType() {
        return Sample.class;
    }

    @Override
    public boolean recognises(DataFile file) {
        return file.lines().stream().anyMatch(line -> line.text().startsWith(">"));
    }

    @Override
    public Sample read(DataFile file) {
        List<Sequence> samples = Alignment.records(file);
        List<Sequence> ancestors = samples.stream().filter(Sequence::isAncestor).toList();
        if (ancestors.size() != 1) {
            throw file.error(
                    ancestors.isEmpty() ? 0 : ancestors.get(1).line(),
                    ancestors.size() + " records are named as the ancestral sequence. Name exactly one \">ancestor\".");
        }
        Sequence ancestor = ancestors.get(0);
        samples.remove(ancestor);
        if (samples.size() < 2 || ancestor.bases().isEmpty()) {
            throw file.error(0, "the alignment needs the ancestor's bases and at least two other sequences.");
        }
        for (Sequence sample : samples) {
            if (sample.bases().length() != ancestor.bases().length()) {
                throw file.error(
                        sample.line(),
                        "\"" + sample.name() + "\" has " + sample.bases().length() + " bases but the ancestor has "
                                + ancestor.bases().length() + ". Align the sequences first.");
            }
        }
        List<StringBuilder> haplotypes =
                samples.stream().map(s -> new StringBuilder()).toList();
        int usable = 0;
        for (int site = 0; site < ancestor.bases().length(); site++) {
            int at = site;
            char ancestral = ancestor.bases().charAt(site);
            int[] alleles = samples.stream()
                    .mapToInt(s -> s.bases().charAt(at))
                    .distinct()
                    .toArray();
            if (Alignment.BASES.indexOf(ancestral) < 0
                    || Arrays.stream(alleles).anyMatch(base -> Alignment.BASES.indexOf(base) < 0)) {
                continue;
            }
            usable++;
            // A site hit twice counts as two mutations, as it would under infinitely many sites.
            for (int allele : alleles) {
                for (int i = 0; i < samples.size() && allele != ancestral; i++) {
                    haplotypes.get(i).append(samples.get(i).bases().charAt(site) == allele ? '1' : '0');
                }
            }
        }
        if (usable == 0) {
            throw file.error(
                    0, "every site has a gap or an unknown base in some record. Remove the incomplete sequences.");
        }
        return new Sample(List.of(
                Locus.of(haplotypes.stream().map(StringBuilder::toString).toList())));
    }
}
