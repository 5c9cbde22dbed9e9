package org.approxbayes.popgen.internal.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.Remark;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.FrequencyFilter;
import org.approxbayes.popgen.internal.variation.Tally;
import org.approxbayes.popgen.internal.variation.Variation;

/** Turns a file of genotypes into a design and its variation, in two passes, and says what was left out. */
final class GenotypeReader {
    /** The most windows that are followed when the user has not counted the loci. */
    private static final int MOST_WINDOWS = 1_000_000;

    /** With this share of close neighbours, fully linked pairs would make intervals a sixth too narrow. */
    private static final double LINKED = 0.2;

    private final Genotypes genotypes;
    private final DataKeys keys;
    private final DataFile file;
    private final Census census;
    private final Panel panel;
    private final List<Remark> remarks;

    GenotypeReader(Genotypes genotypes, DataKeys keys, DataFile file) {
        this.genotypes = genotypes;
        this.keys = keys;
        this.file = file;
        Panel listed = genotypes.panel(keys);
        census = new Census(genotypes, listed);
        panel = listed.without(census::uncalled, genotypes.samples());
        remarks = new ArrayList<>(panel.remarks);
    }

    Variation read() {
        double length = keys.unlinked ? 0 : keys.lengthOr(genotypes.length());
        if (genotypes.loci() > 0 && keys.loci > 0 && keys.loci != genotypes.loci()) {
            throw keys.error("loci is " + keys.loci + ", but the data have " + genotypes.loci() + ". Leave it out.");
        }
        int loci = Math.max(keys.loci, genotypes.loci());
        // A single locus may lack singletons by chance, and simulators and aligners do not filter.
        FrequencyFilter filter = (genotypes.loci() == 0 ? census.rare : new RareAlleles()).filter(keys, remarks);
        Design first =
                new Design(groups(), folded(), census.ploidy(), Design.Extent.ofLoci(loci, length, 1, true), filter);
        Tally tally = new Tally(first);
        Windows windows =
                new Windows(tally, length, genotypes.loci() > 0, keys.unlinked ? 0 : loci > 0 ? loci : MOST_WINDOWS);
        SiteCount count =
                new SiteCount(genotypes, panel, first, tally, windows, keys.ancestral == DataKeys.Ancestral.REF);
        if (count.of(Fate.USED) == 0 && (keys.unlinked || count.of(Fate.INVARIANT) < count.of(Fate.values()))) {
            throw file.error(
                    0, "no SNP is left. " + count.account() + " Check the samples, and the copies that are asked for.");
        }
        remarks.add(Remark.note(count.account()));
        remarks.add(Remark.note(first.groups().stream()
                        .map(group -> group.name() + " has " + group.copies() + " copies"
                                + (group.kept() < group.copies() ? ", projected to " + group.kept() : ""))
                        .collect(Collectors.joining("; "))
                + (first.folded()
                        ? ". Ancestral alleles are not known, so spectra are folded."
                        : ". Spectra are of the derived allele.")));
        if (census.ploidyChanges()) {
            remarks.add(
                    new Remark(
                            "mixed-ploidy",
                            "Some individuals have fewer copies at some sites, which count as missing. If those are on a sex chromosome, whose effective size differs, remove them."));
        }
        Design.Extent extent = keys.unlinked ? snps(count) : loci(count, windows, loci, length);
        return tally.finish(first.with(count.groups(), extent))
                .read(remarks, extent.located() ? windows.adjoining() : 0);
    }

    private List<Design.Group> groups() {
        return IntStream.range(0, panel.keys.size())
                .mapToObj(g -> {
                    SampleKey key = panel.keys.get(g);
                    if (census.copies(g) == 0) {
                        throw file.error(
                                0,
                                "no sample of " + key.name()
                                        + " has a genotype (GT) at any SNP that passes its FILTER. Check the file, or leave that population out of samples.");
                    }
                    return Design.Group.complete(
                            key.name(), keys.kept(key, census.copies(g), census.projection(g)), census.copies(g));
                })
                .toList();
    }

    /** Unfolding drops the SNPs without an ancestral allele, so by default most must have one. */
    private boolean folded() {
        if (keys.ancestral == DataKeys.Ancestral.KNOWN && census.polarised() == 0) {
            throw file.error(
                    0,
                    "ancestral is \"known\", but no SNP has an ancestral allele. Add AA to INFO, or say \"ref\" if REF is ancestral, or \"unknown\".");
        }
        return keys.ancestral == DataKeys.Ancestral.UNKNOWN
                || (keys.ancestral == DataKeys.Ancestral.AUTO && census.polarised() < 0.5);
    }

    private Design.Extent snps(SiteCount count) {
        if (count.nearShare() > LINKED) {
            remarks.add(
                    new Remark(
                            "linked-snps",
                            Wording.percent(count.nearShare())
                                    + " of the SNPs lie within 10 kb of the one before, but all are simulated as unlinked, so the intervals are too narrow. Give loci, locus_length, mutation_rate and recombination_rate."));
        }
        return keys.snps(count.of(Fate.USED));
    }

    private Design.Extent loci(SiteCount count, Windows windows, int stated, double length) {
        boolean allSites = genotypes.length() > 0 || (genotypes.loci() == 0 && census.hasAllSites());
        if (stated == 0 && (!allSites || windows.overflowed())) {
            throw keys.error(
                    "the VCF does not tell how much sequence was searched for SNPs. Give the number of loci, with those that have none.");
        }
        int loci = stated > 0 ? stated : windows.count();
        double covered = allSites ? count.dense() / (loci * length) : count.denseShare();
        if (covered > 1) {
            throw keys.error("the data have " + Wording.count(count.dense(), "site")
                    + ", which is more than loci times locus_length. Correct those.");
        }
        boolean located = !windows.overflowed() && (!allSites || windows.even(loci));
        double usable = covered * count.typedShare();
        remarks.add(Remark.note("There " + (loci == 1 ? "is 1 locus" : "are " + Wording.number(loci) + " loci") + " of "
                + Wording.number(length) + " bases"
                + (usable < 1
                        ? ", in which " + Wording.percent(usable) + " of mutations would be seen"
                                + (allSites ? ", as the listed sites show." : ".")
                        : ".")
                + (located
                        ? ""
                        : (windows.overflowed()
                                        ? " The sites lie in more windows of that length"
                                        : " Their numbers of usable sites differ much")
                                + ", so variances over loci and linkage are not used.")));
        return Design.Extent.ofLoci(loci, length, usable, located);
    }
}
