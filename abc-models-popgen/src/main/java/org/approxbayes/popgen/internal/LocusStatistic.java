package org.approxbayes.popgen.internal;

import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Statistic;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;
import org.approxbayes.popgen.internal.variation.Tajima;

/** Statistics of one locus, averaged over the loci. */
public abstract class LocusStatistic implements Statistic<Sample> {
    private final String name;
    private final String description;

    LocusStatistic(String name, String description) {
        this.name = name;
        this.description = description;
    }

    abstract double of(Locus locus);

    @Override
    public double[] compute(Sample data) {
        return new double[] {data.mean(this::of)};
    }

    @Override
    public Class<Sample> dataType() {
        return Sample.class;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    private static double diversity(Locus locus) {
        double n = locus.sequences();
        double differences = 0;
        for (int p = 0; p < locus.patterns(); p++) {
            int carriers = locus.carriers(p);
            differences += (n - carriers) * carriers * locus.sites(p);
        }
        return locus.patterns() == 0 ? 0 : 2 * differences / (n * (n - 1));
    }

    public static final class SegregatingSites extends LocusStatistic {
        public SegregatingSites() {
            super("S", "number of segregating sites");
        }

        @Override
        double of(Locus locus) {
            return (double) locus.segregatingSites();
        }
    }

    public static final class Rho extends LocusStatistic {
        public Rho() {
            super("rho", "mean number of mutations between the ancestor and a sequence");
        }

        @Override
        double of(Locus locus) {
            double derived = 0;
            for (int p = 0; p < locus.patterns(); p++) {
                derived += (double) locus.carriers(p) * locus.sites(p);
            }
            return locus.patterns() == 0 ? 0 : derived / locus.sequences();
        }
    }

    public static final class Diversity extends LocusStatistic {
        public Diversity() {
            super("pi", "mean number of differences between two sequences");
        }

        @Override
        double of(Locus locus) {
            return diversity(locus);
        }
    }

    public static final class TajimaD extends LocusStatistic {
        public TajimaD() {
            super("tajima_d", "Tajima's D; 0 at a locus without variation");
        }

        @Override
        public double[] compute(Sample data) {
            if (data.loci().size() > 1 && !data.loci().get(0).hasHaplotypes()) {
                throw new InputException(
                        "a spectrum does not tell its loci apart, which the mean of tajima_d needs. List statistics = [\"sfs\"], or give the sequences.");
            }
            return super.compute(data);
        }

        @Override
        double of(Locus locus) {
            return locus.patterns() == 0
                    ? 0
                    : Tajima.d(locus.sequences(), (double) locus.segregatingSites(), diversity(locus));
        }
    }

    public static final class Haplotypes extends LocusStatistic {
        public Haplotypes() {
            super("haplotypes", "number of distinct sequences");
        }

        @Override
        double of(Locus locus) {
            Set<BitSet> distinct = new HashSet<>();
            for (int i = 0; i < locus.sequences(); i++) {
                BitSet haplotype = new BitSet(locus.patterns());
                for (int p = 0; p < locus.patterns(); p++) {
                    if (locus.carries(p, i)) {
                        haplotype.set(p);
                    }
                }
                distinct.add(haplotype);
            }
            return Math.max(1, distinct.size());
        }
    }
}
