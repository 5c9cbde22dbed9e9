package org.approxbayes.popgen.internal.reading;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.approxbayes.api.DataFile;

/** An alignment of one locus, with a haploid copy in each record. A gap or an ambiguous base is a missing call. */
final class Fasta implements Genotypes {
    private final DataFile file;
    private final List<Alignment.Sequence> copies;
    private final List<Alignment.Sequence> ancestors;

    Fasta(DataFile file) {
        this.file = file;
        List<Alignment.Sequence> records = Alignment.records(file);
        copies = records.stream().filter(record -> !record.isAncestor()).toList();
        ancestors = records.stream().filter(Alignment.Sequence::isAncestor).toList();
        if (ancestors.size() > 1) {
            throw file.error(ancestors.get(1).line(), "two records are named as the ancestral sequence. Keep one.");
        }
        if (copies.size() < 2) {
            throw file.error(0, "the alignment needs at least two sequences.");
        }
        Set<String> seen = new HashSet<>();
        for (Alignment.Sequence record : records) {
            if (!seen.add(name(record))) {
                throw file.error(
                        record.line(), "the sample \"" + name(record) + "\" is there twice. Rename or remove one.");
            }
            if (record.bases().length() != length()) {
                throw file.error(
                        record.line(),
                        "\"" + name(record) + "\" has " + record.bases().length() + " bases, but the first has "
                                + Wording.number(length()) + ". Align the sequences first.");
            }
        }
    }

    /** What follows a space is a description. */
    private static String name(Alignment.Sequence record) {
        return record.name().replaceFirst("\\s.*", "");
    }

    @Override
    public List<String> samples() {
        return copies.stream().map(Fasta::name).toList();
    }

    @Override
    public Panel panel(DataKeys keys) {
        return Panel.of(samples(), keys, file);
    }

    @Override
    public int loci() {
        return 1;
    }

    @Override
    public double length() {
        return copies.get(0).bases().length();
    }

    @Override
    public void forEach(int[] slots, Calls calls, Runnable each) {
        for (int site = 0; site < length(); site++) {
            calls.begin("", site, ancestors.isEmpty() ? Calls.MISSING : allele(ancestors.get(0), site), Calls.MISSING);
            for (int s = 0; s < slots.length; s++) {
                if (slots[s] >= 0) {
                    calls.add(slots[s], allele(copies.get(s), site));
                }
            }
            each.run();
        }
    }

    private static int allele(Alignment.Sequence record, int site) {
        return Math.max(Calls.MISSING, Alignment.BASES.indexOf(record.bases().charAt(site)));
    }
}
