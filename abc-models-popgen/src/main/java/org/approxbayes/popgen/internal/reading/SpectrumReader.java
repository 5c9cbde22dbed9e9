package org.approxbayes.popgen.internal.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.Remark;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.FrequencyFilter;
import org.approxbayes.popgen.internal.variation.Tally;
import org.approxbayes.popgen.internal.variation.Variation;

/** Turns a spectrum into a design and its variation. */
final class SpectrumReader {
    private final SpectrumFile spectrum;
    private final DataKeys keys;
    private final DataFile file;
    private final List<SampleKey> populations;
    /** The spectrum's dimension for each population. */
    private final int[] axes;

    private final int[] copies;
    private final List<Remark> remarks = new ArrayList<>();

    SpectrumReader(SpectrumFile spectrum, DataKeys keys, DataFile file) {
        this.spectrum = spectrum;
        this.keys = keys;
        this.file = file;
        List<String> names = spectrum.names();
        populations = names.isEmpty()
                ? keys.inOrder(spectrum.copies().length, "List the spectrum's in order under samples.")
                : keys.among(names);
        axes = IntStream.range(0, populations.size())
                .map(g -> names.isEmpty() ? g : names.indexOf(populations.get(g).name()))
                .toArray();
        copies = pick(spectrum.copies());
    }

    private int[] pick(int[] byAxis) {
        return Arrays.stream(axes).map(axis -> byAxis[axis]).toArray();
    }

    Variation read() {
        remarks.addAll(keys.withoutMap());
        boolean folded = folded();
        Design first = new Design(
                IntStream.range(0, copies.length)
                        .mapToObj(g -> Design.Group.complete(
                                populations.get(g).name(),
                                keys.kept(populations.get(g), copies[g], copies[g]),
                                copies[g]))
                        .toList(),
                folded,
                0,
                keys.unlinked ? Design.Extent.ofSnps(0) : keys.loci(),
                filter(folded));
        Tally tally = new Tally(first);
        Tally.Locus all = tally.open(false);
        double snps = 0;
        for (int c = 0; c < spectrum.sites().length; c++) {
            double sites = spectrum.sites()[c];
            snps += sites > 0 && tally.add(all, copies, pick(spectrum.counts(c)), sites) ? sites : 0;
        }
        tally.close(all);
        if (snps < 1 + 1e-6) {
            throw file.error(
                    0,
                    "the spectrum must count SNPs, but its cells sum to at most 1. Multiply proportions by the number of SNPs.");
        }
        remarks.add(
                0,
                Remark.note("The spectrum has " + Wording.number(snps) + " SNPs, in "
                        + first.groups().stream()
                                .map(group -> group.copies() + " copies of " + group.name()
                                        + (group.kept() < group.copies() ? " (projected to " + group.kept() + ")" : ""))
                                .collect(Collectors.joining(" by "))
                        + (spectrum.names().isEmpty() && copies.length > 1
                                ? "; the file names no population, so check that order"
                                : "")
                        + ". It is taken as " + (folded ? "folded." : "unfolded.")
                        + (first.filter().masked().isEmpty()
                                ? ""
                                : " Its masked cells are left out of the simulations too.")));
        return tally.finish(first.with(first.groups(), keys.unlinked ? keys.snps(Math.round(snps)) : first.extent()))
                .read(remarks, 0);
    }

    /** One whose upper half is empty is folded whatever it says, since that is safe even if the half is empty by chance. */
    private boolean folded() {
        int all = Arrays.stream(spectrum.copies()).sum();
        boolean lowerHalf = IntStream.range(0, spectrum.sites().length - 1)
                .noneMatch(c -> spectrum.sites()[c] > 0
                        && 2 * Arrays.stream(spectrum.counts(c)).sum() > all);
        if (keys.ancestral == DataKeys.Ancestral.KNOWN || keys.ancestral == DataKeys.Ancestral.REF) {
            if (spectrum.folding() == SpectrumFile.Folding.FOLDED) {
                throw keys.error(
                        "ancestral says that the alleles are known, but the spectrum is folded. Leave it out.");
            }
            return false;
        }
        return keys.ancestral == DataKeys.Ancestral.UNKNOWN
                || lowerHalf
                || spectrum.folding() != SpectrumFile.Folding.UNFOLDED;
    }

    private FrequencyFilter filter(boolean folded) {
        double[] sites = spectrum.sites();
        int all = Arrays.stream(spectrum.copies()).sum();
        boolean halved = spectrum.folding() == SpectrumFile.Folding.FOLDED;
        // A folded file masks the half that it has folded away, and a cell that is folded here needs both its parts.
        IntPredicate hidden = c -> Double.isNaN(sites[c])
                && !(halved && 2 * Arrays.stream(spectrum.counts(c)).sum() > all);
        List<Integer> masked = IntStream.range(1, sites.length - 1)
                .filter(c -> hidden.test(c) || (folded && hidden.test(sites.length - 1 - c)))
                .map(this::cell)
                .sorted()
                .boxed()
                .toList();
        if (!masked.isEmpty() && axes.length < spectrum.copies().length) {
            throw file.error(
                    0,
                    "the spectrum has masked cells, so no population can be summed out of it. List them all under samples.");
        }
        RareAlleles rare = new RareAlleles();
        for (int c = 0; c < sites.length && masked.isEmpty(); c++) {
            rare.add(
                    Arrays.stream(pick(spectrum.counts(c))).sum(),
                    Arrays.stream(copies).sum(),
                    sites[c]);
        }
        FrequencyFilter filter = rare.filter(keys, remarks);
        return new FrequencyFilter(filter.count(), filter.frequency(), masked);
    }

    /** A cell's position when the populations are in the design's order. */
    private int cell(int inFile) {
        int[] counts = pick(spectrum.counts(inFile));
        return IntStream.range(0, counts.length).reduce(0, (cell, g) -> cell * (copies[g] + 1) + counts[g]);
    }
}
