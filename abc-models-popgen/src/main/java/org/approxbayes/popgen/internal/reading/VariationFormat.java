package org.approxbayes.popgen.internal.reading;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.popgen.internal.variation.Variation;

/** Tells the kinds of genetic data apart by their first lines. */
public record VariationFormat(DataKeys keys, boolean described) implements DataFormat<Variation> {
    /** A tree for each replicate may stand between ms's command and its first count of sites. */
    private static final int START = 200;

    @Override
    public String name() {
        return "genetic-data";
    }

    @Override
    public String description() {
        return "a VCF, a spectrum of dadi or fastsimcoal, a FASTA alignment or the output of ms";
    }

    @Override
    public Class<Variation> dataType() {
        return Variation.class;
    }

    /** Statistics by name are possible only if the run file says how they were taken. Otherwise {@link #read} says best what is amiss. */
    @Override
    public boolean recognises(DataFile file) {
        return !described || reader(file).isPresent();
    }

    @Override
    public Variation read(DataFile file) {
        return reader(file)
                .orElseThrow(() -> file.error(
                        0,
                        "this is not " + description()
                                + ". If it holds statistics, give the copies under samples, and the amount of data."))
                .get();
    }

    private Optional<Supplier<Variation>> reader(DataFile file) {
        List<String> start = file.scan(lines -> lines.map(line -> line.text().strip())
                .filter(text -> !text.isEmpty())
                .limit(START)
                .map(text -> text.substring(0, Math.min(text.length(), 10_000)))
                .toList());
        String first = start.stream()
                .filter(text -> !text.startsWith("#") && !text.startsWith(";"))
                .findFirst()
                .orElse("");
        if (start.stream().anyMatch(Vcf::starts)) {
            return genotypes(file, () -> new Vcf(file));
        }
        if (first.startsWith(">")) {
            return genotypes(file, () -> new Fasta(file));
        }
        if (start.stream().anyMatch(text -> text.equals("//") || text.startsWith("segsites:"))) {
            return genotypes(file, () -> new MsOutput(file, first, keys.unlinked ? 1 : keys.lengthOr(0)));
        }
        if (SpectrumFile.startsFastsimcoal(first)) {
            return spectrum(file, SpectrumFile::fastsimcoal);
        }
        return SpectrumFile.startsDadi(first) ? spectrum(file, SpectrumFile::dadi) : Optional.empty();
    }

    private Optional<Supplier<Variation>> genotypes(DataFile file, Supplier<Genotypes> format) {
        return Optional.of(() -> new GenotypeReader(format.get(), keys, file).read());
    }

    private Optional<Supplier<Variation>> spectrum(DataFile file, Function<DataFile, SpectrumFile> format) {
        return Optional.of(() -> new SpectrumReader(format.apply(file), keys, file).read());
    }
}
