package org.approxbayes.popgen.internal.reading;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.Linkage;
import org.approxbayes.popgen.internal.variation.Tally;

/** The second pass over genotypes, which gives each site its fate and tallies those that are used. */
final class SiteCount {
    /** In bases. Linkage reaches about this far in most outbred animals and plants. */
    private static final double NEAR = 10_000;

    private final Panel panel;
    private final Design design;
    private final Tally tally;
    private final Windows windows;
    private final boolean byReference;
    private final Calls calls;
    private final int[] called;
    private final int[] derived;
    private final Map<Fate, Long> fates = new EnumMap<>(Fate.class);
    private final long[][] missing;
    private long varying;
    private long near;
    private String lastContig = "";
    private double lastPosition = Double.NEGATIVE_INFINITY;

    /** With {@code byReference}, the reference allele is the ancestral one. */
    SiteCount(Genotypes genotypes, Panel panel, Design design, Tally tally, Windows windows, boolean byReference) {
        this.panel = panel;
        this.design = design;
        this.tally = tally;
        this.windows = windows;
        this.byReference = byReference;
        calls = new Calls(panel.individuals());
        called = new int[design.size()];
        derived = new int[design.size()];
        missing = design.groups().stream()
                .map(group -> new long[group.copies() - group.kept() + 1])
                .toArray(long[][]::new);
        genotypes.forEach(
                panel.slots, calls, () -> fates.merge(calls.fate == Fate.USED ? judge() : calls.fate, 1L, Long::sum));
        windows.close();
    }

    private Fate judge() {
        panel.sum(calls.called, called);
        varying += calls.varies() ? 1 : 0;
        if (IntStream.range(0, called.length)
                .anyMatch(g -> called[g] < design.groups().get(g).kept())) {
            return Fate.SPARSE;
        }
        Windows.Window window = windows.of(calls);
        window.sites++;
        if (!calls.isBiallelic()) {
            return calls.varies() ? Fate.MULTIALLELIC : Fate.INVARIANT;
        }
        int ancestral = byReference ? calls.reference : calls.ancestral;
        if (!design.folded() && !calls.has(ancestral)) {
            return Fate.UNPOLARISED;
        }
        panel.sum(calls.second, derived);
        if (calls.secondIs(ancestral)) {
            Arrays.setAll(derived, g -> called[g] - derived[g]);
        }
        if (!tally.add(window.locus, called, derived, 1)) {
            return Fate.RARE;
        }
        for (int g = 0; g < called.length; g++) {
            missing[g][design.groups().get(g).copies() - called[g]]++;
        }
        window.locus.linkage().ifPresent(this::offer);
        near += calls.contig.equals(lastContig) && Math.abs(calls.position - lastPosition) < NEAR ? 1 : 0;
        lastContig = calls.contig;
        lastPosition = calls.position;
        return Fate.USED;
    }

    private void offer(Linkage linkage) {
        double place = windows.place(calls);
        for (int g = 0; g < called.length; g++) {
            int first = panel.starts[g];
            if (linkage.wants(g, place, derived[g], called[g])) {
                linkage.add(
                        g,
                        place,
                        panel.starts[g + 1] - first,
                        i -> calls.called[first + i] == design.ploidy() ? calls.second[first + i] : -1);
            }
        }
    }

    long of(Fate... some) {
        return Arrays.stream(some)
                .mapToLong(fate -> fates.getOrDefault(fate, 0L))
                .sum();
    }

    /** The sites with enough called copies. */
    long dense() {
        return of(Fate.INVARIANT) + denseVarying();
    }

    private long denseVarying() {
        return of(Fate.USED, Fate.RARE, Fate.MULTIALLELIC, Fate.UNPOLARISED);
    }

    /** Of the sites that vary, the share with enough called copies. */
    double denseShare() {
        return varying == 0 ? 1 : denseVarying() / (double) varying;
    }

    /** Of those, the share that reach the frequency filter. */
    double typedShare() {
        return denseVarying() == 0 ? 1 : of(Fate.USED, Fate.RARE) / (double) denseVarying();
    }

    /** Of the used SNPs, the share within 10 kb of the one before. */
    double nearShare() {
        return near / (double) Math.max(1, of(Fate.USED));
    }

    /** With the missing calls of the used SNPs. */
    List<Design.Group> groups() {
        return IntStream.range(0, design.size())
                .mapToObj(g -> {
                    Design.Group group = design.groups().get(g);
                    return new Design.Group(
                            group.name(),
                            group.kept(),
                            group.copies(),
                            missing[g][0] == of(Fate.USED)
                                    ? List.of()
                                    : Arrays.stream(missing[g]).boxed().toList());
                })
                .toList();
    }

    String account() {
        String left = Stream.of(Fate.values())
                .filter(fate -> fate != Fate.USED && of(fate) > 0)
                .map(fate -> Wording.number((double) of(fate)) + " " + fate.words)
                .collect(Collectors.joining("; "));
        return "Of " + Wording.count(of(Fate.values()), "site") + ", " + Wording.number((double) of(Fate.USED))
                + " are used as SNPs."
                + (left.isEmpty() ? "" : " Left out: " + left + ".")
                + (calls.unsupported == 0
                        ? ""
                        : " " + Wording.count(calls.unsupported, "genotype") + " at a depth of 0 count as missing.");
    }
}
