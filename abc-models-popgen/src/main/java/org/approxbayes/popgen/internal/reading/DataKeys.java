package org.approxbayes.popgen.internal.reading;

import java.util.List;
import java.util.Locale;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Remark;
import org.approxbayes.api.Setting;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.FrequencyFilter;
import org.jspecify.annotations.Nullable;

/** What the run file says of the sample and its data. */
public final class DataKeys {
    /** Where ancestral alleles come from. */
    enum Ancestral {
        AUTO,
        KNOWN,
        REF,
        UNKNOWN
    }

    private static final Setting<String> ANCESTRAL = Setting.choice("ancestral", "", "auto", "known", "ref", "unknown");
    private static final Setting<Integer> LOCI = Setting.integer("loci", "", 0, 1, 10_000_000);
    private static final Setting<Double> LENGTH = Setting.positive("locus_length", "", 0);
    private static final Setting<Integer> SNPS = Setting.integer("snps", "", 0, 1, Integer.MAX_VALUE);
    private static final Setting<Integer> MIN_COUNT = Setting.integer("min_count", "", 1, 1, Integer.MAX_VALUE);
    private static final Setting<Double> MIN_FREQUENCY = Setting.real("min_frequency", "", 0);

    /** Each is 0 if it is not given. */
    final int loci;

    final double length;
    private final int snps;

    /** Whether the data are SNPs of no known length. */
    final boolean unlinked;

    final Ancestral ancestral;
    final @Nullable PopulationMap map;
    /** Null if the user said nothing of one. */
    final @Nullable FrequencyFilter filter;

    private final List<SampleKey> samples;
    private final List<String> demes;
    private final List<String> present;
    private final String place;

    /** {@code present} are those of the graph's demes that last to the present. */
    public DataKeys(ModelSection section, List<String> demes, List<String> present) {
        ModelSection.Value top = section.table();
        this.demes = demes;
        this.present = present;
        place = String.valueOf(top.error("").getMessage());
        samples = top.get("samples")
                .map(value -> SampleKey.of(value, demes, section))
                .orElse(List.of());
        map = top.get("populations")
                .map(value -> new PopulationMap(value.file()))
                .orElse(null);
        loci = top.setting(LOCI);
        length = top.setting(LENGTH);
        snps = top.setting(SNPS);
        ancestral = Ancestral.valueOf(top.setting(ANCESTRAL).toUpperCase(Locale.ROOT));
        unlinked = top.get("mutation_rate").isEmpty();
        for (String key : unlinked ? List.of("loci", "locus_length", "recombination_rate") : List.of("snps")) {
            top.get(key).ifPresent(value -> {
                throw value.error(
                        unlinked
                                ? key
                                        + " needs a mutation_rate. Add one, or leave it out to take the data as unlinked SNPs."
                                : "snps is for data without a known length, but there is a mutation_rate. Keep one.");
            });
        }
        double frequency = top.setting(MIN_FREQUENCY);
        if (frequency < 0 || frequency >= 0.5) {
            throw top.require("min_frequency")
                    .error("min_frequency is that of the rarer allele, from 0 to below 0.5. Correct it.");
        }
        filter = top.get("min_count").isPresent() || top.get("min_frequency").isPresent()
                ? new FrequencyFilter(top.setting(MIN_COUNT), frequency, List.of())
                : null;
    }

    /** At the section's line. */
    public InputException error(String message) {
        return new InputException(place + message);
    }

    /** A population that {@code samples} does not list is its deme at that deme's end. */
    public SampleKey sample(String name) {
        return samples.stream()
                .filter(key -> key.name().equals(name))
                .findFirst()
                .orElseGet(() -> {
                    if (!demes.contains(name)) {
                        throw error("the data have the population \"" + name + "\", but the graph has only "
                                + String.join(", ", demes)
                                + ". Rename it, or list the populations to use under samples.");
                    }
                    return new SampleKey(name, demes.indexOf(name), 0, null);
                });
    }

    /** For data that have no names of samples. */
    List<Remark> withoutMap() {
        return map == null
                ? List.of()
                : List.of(Remark.note("The population map is not used, since these data name no samples."));
    }

    /** The populations to use, of those that the data name. */
    List<SampleKey> among(List<String> named) {
        for (SampleKey key : samples) {
            if (!named.contains(key.name())) {
                throw error("samples lists " + key.name() + ", but the data's populations are " + Wording.some(named)
                        + ". Correct one of them.");
            }
        }
        return samples.isEmpty() ? named.stream().map(this::sample).toList() : samples;
    }

    /** The populations of data that have so many and do not name them. */
    List<SampleKey> inOrder(int count, String remedy) {
        List<SampleKey> keys =
                samples.isEmpty() ? present.stream().map(this::sample).toList() : samples;
        if (keys.size() != count) {
            throw error("the data have " + Wording.count(count, "population") + ", but "
                    + (samples.isEmpty() ? "the graph ends with " : "samples lists ")
                    + Wording.some(keys.stream().map(SampleKey::name).toList()) + ". " + remedy);
        }
        return keys;
    }

    /** How many copies to project to, of those that the data have. */
    int kept(SampleKey key, int copies, int otherwise) {
        if (key.copies() > copies) {
            throw error("samples asks for " + key.copies() + " copies of " + key.name() + ", but the data have "
                    + copies + ". Ask for fewer.");
        }
        return key.copies() > 0 ? key.copies() : otherwise;
    }

    Design.Extent snps(long found) {
        if (snps > 0 && snps != found) {
            throw error("snps is " + snps + ", but the data have " + found + ". Leave it out.");
        }
        return Design.Extent.ofSnps(found);
    }

    /** For data that say nothing of their length. */
    Design.Extent loci() {
        if (loci == 0 || length == 0) {
            throw error(
                    "a mutation_rate needs the amount of sequence that was searched for SNPs. Give loci and locus_length, or leave the rate out to take the data as unlinked SNPs.");
        }
        return Design.Extent.ofLoci(loci, length, 1, false);
    }

    private boolean hasCopies() {
        return !samples.isEmpty() && samples.stream().allMatch(key -> key.copies() > 0);
    }

    /** Whether they give a design without any raw data. */
    public boolean suffice() {
        return hasCopies() && (unlinked ? snps > 0 : length > 0);
    }

    /** The design when there are no raw data: complete calls, in individuals of the given ploidy if the copies allow. */
    public Design design(int ploidy) {
        if (!hasCopies()) {
            throw error(
                    "the model does not know its samples. Name the data, as observed = \"snps.vcf\", or give the copies, as samples = { "
                            + demes.get(demes.size() - 1) + " = 20 }.");
        }
        if (unlinked && snps == 0) {
            throw error(
                    "the model does not know how much to simulate. Give loci, locus_length and mutation_rate, or a number of unlinked snps.");
        }
        return new Design(
                samples.stream()
                        .map(key -> Design.Group.complete(key.name(), key.copies(), key.copies()))
                        .toList(),
                ancestral == Ancestral.UNKNOWN,
                samples.stream().allMatch(key -> key.copies() % ploidy == 0) ? ploidy : 1,
                unlinked ? Design.Extent.ofSnps(snps) : Design.Extent.ofLoci(Math.max(1, loci), lengthOr(0), 1, true),
                filter == null ? FrequencyFilter.NONE : filter);
    }

    /** {@code known} is what the data say, or 0. */
    double lengthOr(double known) {
        if (known > 0 && length > 0 && known != length) {
            throw error("locus_length is " + Wording.number(length) + ", but the data have " + Wording.number(known)
                    + " sites. Leave it out.");
        }
        if (known == 0 && length == 0) {
            throw error(
                    "a mutation_rate needs a locus_length, in bases. Add it, or leave the rate out to take the data as unlinked SNPs.");
        }
        return Math.max(known, length);
    }
}
