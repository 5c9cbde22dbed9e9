package org.approxbayes.popgen.internal.variation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Statistic;

/** The statistics that a design allows. */
public final class Statistics {
    /** What the model says of recombination within a locus. Statistics that depend on it need it stated. */
    public enum Recombination {
        UNSTATED,
        NONE,
        SOME
    }

    /** The f statistics follow from pi and dxy, and beyond this many populations there are hundreds. */
    private static final int FEW = 5;

    private static final String PAIRS = "two populations";

    private final Design design;
    private final Recombination recombination;
    private final List<Integer> all;
    /** Those with at least two copies. */
    private final List<Integer> diverse;

    public Statistics(Design design, Recombination recombination) {
        this.design = design;
        this.recombination = recombination;
        all = IntStream.range(0, design.size()).boxed().toList();
        diverse = all.stream().filter(g -> kept(g) > 1).toList();
    }

    public List<Statistic<Variation>> standard() {
        return Stream.of(counts(), design.size() <= FEW ? List.of(f3(), f4()) : List.<Columns>of(), shapes())
                .flatMap(List::stream)
                .filter(columns -> !columns.isEmpty())
                .<Statistic<Variation>>map(columns -> columns)
                .toList();
    }

    /** One that the design does not allow says why when it is used. */
    public List<Statistic<Variation>> every() {
        return Stream.of(counts(), List.of(f3(), f4(), sfs()), shapes())
                .flatMap(List::stream)
                .<Statistic<Variation>>map(columns -> columns)
                .toList();
    }

    private List<Columns> counts() {
        Columns pi = new Columns("pi", "two copies from one population");
        diverse.forEach(g -> pi.add(name("pi", g), data -> data.pi(g)));
        Columns dxy = new Columns("dxy", PAIRS);
        Columns fst = new Columns("fst", PAIRS + " of two copies each");
        Columns own = new Columns("private", PAIRS);
        Columns shared = new Columns("shared", PAIRS + " of two copies each");
        Columns fixed = new Columns("fixed", PAIRS);
        for (int[] pair : design.pairs()) {
            int a = pair[0];
            int b = pair[1];
            dxy.add(name("dxy", a, b), data -> data.dxy(a, b));
            if (diverse.contains(a) && diverse.contains(b)) {
                fst.add(
                        name("fst", a, b),
                        data -> ratio(data.dxy(a, b) - (data.pi(a) + data.pi(b)) / 2, data.dxy(a, b)));
                shared.add(name("shared", a, b), sites(a, true, b, true));
            }
            if (diverse.contains(a)) {
                own.add(name("private", a, b), sites(a, true, b, false));
            }
            if (diverse.contains(b)) {
                own.add(name("private", b, a), sites(a, false, b, true));
            }
            fixed.add(name("fixed", a, b), sites(a, false, b, false));
        }
        return List.of(
                new Columns("S", "")
                        .add("S", Variation::segregating)
                        .informative(!design.extent().unlinked()
                                || design.groups().stream().anyMatch(group -> group.kept() < group.copies())),
                pi,
                tajima(),
                dxy,
                fst,
                own,
                shared,
                fixed);
    }

    private List<Columns> shapes() {
        return List.of(spectrum(), joint(), variances(), linkage());
    }

    /** A locus's sites that differ within a pair, by whether they vary in each. */
    private ToDoubleFunction<Variation> sites(int a, boolean variesInA, int b, boolean variesInB) {
        Classes first = Classes.cutAt(kept(a));
        Classes second = Classes.cutAt(kept(b));
        Spectrum spectrum = Spectrum.of(design, a, first, b, second);
        int[] cells = IntStream.range(0, spectrum.cells().size())
                .filter(c -> varies(first, spectrum.cells().get(c).a()) == variesInA
                        && varies(second, spectrum.cells().get(c).b()) == variesInB)
                .toArray();
        return data -> {
            double[] sites = spectrum.sites(data);
            return Arrays.stream(cells).mapToDouble(c -> sites[c]).sum()
                    / design.extent().loci();
        };
    }

    private static boolean varies(Classes classes, int k) {
        return k > 0 && k < classes.size() - 1;
    }

    /** Of all loci together. */
    private Columns tajima() {
        Columns columns = new Columns("tajima_d", "four copies from one population");
        for (int g : all) {
            if (kept(g) >= 4) {
                Spectrum varying = Spectrum.of(design, g, Classes.cutAt(kept(g)));
                columns.add(
                        name("tajima_d", g),
                        data -> Tajima.d(
                                kept(g),
                                varying.sites(data)[0],
                                data.pi(g) * design.extent().loci()));
            }
        }
        return columns;
    }

    private Columns f3() {
        Columns columns = new Columns("f3", "three populations");
        for (int c : diverse) {
            for (int[] pair : design.pairs()) {
                int a = pair[0];
                int b = pair[1];
                if (a != c && b != c) {
                    columns.add(
                            name("f3", c, a, b),
                            data -> ratio(
                                    data.dxy(c, a) + data.dxy(c, b) - data.dxy(a, b) - data.pi(c),
                                    2 * data.segregating()));
                }
            }
        }
        return columns;
    }

    private Columns f4() {
        Columns columns = new Columns("f4", "four populations");
        for (int[] one : design.pairs()) {
            for (int[] other : design.pairs()) {
                int a = one[0];
                int b = one[1];
                int c = other[0];
                int d = other[1];
                if (a < c && b != c && b != d) {
                    columns.add(
                            name("f4", a, b, c, d),
                            data -> ratio(
                                    data.dxy(a, d) + data.dxy(b, c) - data.dxy(a, c) - data.dxy(b, d),
                                    2 * data.segregating()));
                }
            }
        }
        return columns;
    }

    private Columns spectrum() {
        Columns columns = new Columns("spectrum", "four copies from one population");
        all.stream()
                .filter(g -> kept(g) >= 4)
                .forEach(g ->
                        add(columns, Spectrum.of(design, g, Classes.doubling(kept(g), design.folded())), true, g));
        return columns;
    }

    /** With several pairs, each gets fewer classes. */
    private Columns joint() {
        Columns columns = new Columns("joint", PAIRS);
        double[] cuts = design.size() == 2 ? new double[] {0.1, 0.3} : new double[] {0.2};
        design.pairs()
                .forEach(pair -> add(
                        columns,
                        Spectrum.of(
                                design,
                                pair[0],
                                Classes.cutAt(kept(pair[0]), cuts),
                                pair[1],
                                Classes.cutAt(kept(pair[1]), cuts)),
                        true,
                        pair));
        return columns;
    }

    private Columns sfs() {
        Columns columns = new Columns("sfs", "");
        IntFunction<Classes> each = g -> Classes.even(kept(g), kept(g));
        if (design.size() == 1) {
            add(columns, Spectrum.of(design, 0, each.apply(0)), false, 0);
        }
        design.pairs()
                .forEach(pair -> add(
                        columns,
                        Spectrum.of(design, pair[0], each.apply(pair[0]), pair[1], each.apply(pair[1])),
                        false,
                        pair));
        return columns;
    }

    /** A folded column has a name of its own, so that it is never compared with an unfolded one. */
    private void add(Columns columns, Spectrum spectrum, boolean asShares, int... populations) {
        String prefix = name((design.folded() ? "folded_" : "") + columns.name(), populations) + "_";
        columns.add(spectrum.labels().stream().map(prefix::concat).toList(), data -> {
            double[] sites = spectrum.sites(data);
            double whole = design.extent().loci() * (asShares ? data.segregating() : 1);
            Arrays.setAll(sites, c -> ratio(sites[c], whole));
            return sites;
        });
    }

    private Columns variances() {
        Columns columns = new Columns("variances", "a recombination_rate, and several loci whose sites are known");
        if (design.extent().located() && design.extent().loci() > 1 && recombination != Recombination.UNSTATED) {
            columns.add("var_S", data -> data.variance(0));
            diverse.forEach(g -> columns.add(name("var_pi", g), data -> data.variance(1 + g)));
            design.pairs()
                    .forEach(pair -> columns.add(
                            name("var_dxy", pair),
                            data -> data.variance(
                                    1 + design.size() + Variation.pair(design.size(), pair[0], pair[1]))));
        }
        return columns;
    }

    private Columns linkage() {
        Columns columns = new Columns(
                "ld", "a recombination_rate above 0, loci whose sites are known, and four individuals of one ploidy");
        for (int g : all) {
            if (recombination == Recombination.SOME
                    && Linkage.measurable(design, design.groups().get(g))) {
                IntStream.range(0, Linkage.CLASSES)
                        .forEach(k -> columns.add(name("ld", g) + "_" + (k + 1), data -> data.linkage(g, k)));
            }
        }
        return columns;
    }

    private int kept(int population) {
        return design.groups().get(population).kept();
    }

    private String name(String statistic, int... populations) {
        return statistic
                + Arrays.stream(populations)
                        .mapToObj(g -> "_" + design.groups().get(g).name())
                        .collect(Collectors.joining());
    }

    private static double ratio(double part, double whole) {
        return whole > 0 ? part / whole : 0;
    }
}
