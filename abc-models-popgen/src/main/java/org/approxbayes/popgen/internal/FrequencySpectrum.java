package org.approxbayes.popgen.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;

/** The unfolded site frequency spectrum: {@code sfs_i} counts the sites, per locus, with i derived copies. */
public final class FrequencySpectrum implements Statistic<Sample> {
    private final int sequences;

    public FrequencySpectrum() {
        this(Settings.DEFAULTS);
    }

    private FrequencySpectrum(Settings settings) {
        sequences = settings.get(CoalescentModel.SAMPLE_SIZE);
    }

    @Override
    public String name() {
        return "sfs";
    }

    @Override
    public String description() {
        return "site frequency spectrum, sfs_1 to sfs_(sample_size - 1)";
    }

    @Override
    public Statistic<Sample> configure(Settings settings) {
        return new FrequencySpectrum(settings);
    }

    @Override
    public Class<Sample> dataType() {
        return Sample.class;
    }

    @Override
    public List<String> columns() {
        return IntStream.range(1, sequences).mapToObj(i -> "sfs_" + i).toList();
    }

    @Override
    public double[] compute(Sample data) {
        if (data.sequences() != sequences && data.sequences() > 0) {
            throw new InputException("the data have " + data.sequences() + " sequences but sfs expects " + sequences
                    + ". Set sample_size to match.");
        }
        double[] counts = new double[sequences - 1];
        for (Locus locus : data.loci()) {
            for (int p = 0; p < locus.patterns(); p++) {
                counts[locus.carriers(p) - 1] += locus.sites(p);
            }
        }
        return Arrays.stream(counts).map(count -> count / data.loci().size()).toArray();
    }
}
