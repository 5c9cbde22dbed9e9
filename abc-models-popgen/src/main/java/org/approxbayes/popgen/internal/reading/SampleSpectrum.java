package org.approxbayes.popgen.internal.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;

/**
 * One population's spectrum as fastsimcoal keeps it, for the coalescent models.
 *
 * @param loci over which its sites are summed
 */
public record SampleSpectrum(int loci) implements DataFormat<Sample> {
    @Override
    public String name() {
        return "fastsimcoal";
    }

    @Override
    public String description() {
        return "a spectrum of fastsimcoal";
    }

    @Override
    public Class<Sample> dataType() {
        return Sample.class;
    }

    @Override
    public boolean recognises(DataFile file) {
        List<String> start = file.scan(lines -> lines.map(line -> line.text().strip())
                .filter(text -> !text.isEmpty())
                .limit(2)
                .toList());
        return start.size() == 2
                && SpectrumFile.startsFastsimcoal(start.get(0))
                && start.get(1).matches("(?s)d?\\d.*");
    }

    @Override
    public Sample read(DataFile file) {
        SpectrumFile spectrum = SpectrumFile.fastsimcoal(file);
        double[] sites = Arrays.copyOfRange(spectrum.sites(), 1, spectrum.sites().length - 1);
        if (spectrum.copies().length > 1
                || spectrum.folding() == SpectrumFile.Folding.FOLDED
                || sites.length == 0
                || Arrays.stream(sites).anyMatch(count -> count != (int) count)) {
            throw file.error(
                    0,
                    "this model takes whole counts of derived alleles in one population. For a joint, folded or projected spectrum, use model = \"demes\".");
        }
        List<Locus> all = new ArrayList<>(Collections.nCopies(loci, Locus.ofSpectrum(new int[sites.length])));
        all.set(
                0,
                Locus.ofSpectrum(
                        Arrays.stream(sites).mapToInt(count -> (int) count).toArray()));
        return new Sample(all);
    }
}
