package org.approxbayes.popgen.internal.demography;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.ModelReport;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Remark;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.popgen.internal.graph.Impossible;
import org.approxbayes.popgen.internal.reading.VariationFormat;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.Statistics;
import org.approxbayes.popgen.internal.variation.Variation;
import org.jspecify.annotations.Nullable;

/** Any demographic history, from a Demes file whose numbers may be formulas of the parameters. */
public final class DemesModel implements Model<Variation> {
    private static final Setting<String> SAMPLING =
            Setting.text("sampling", "how the observed data were taken; they set it", "");

    /** At a smaller 4 N r for a locus, its neighbour's genealogies are much like its own. */
    private static final double APART = 20;

    private final @Nullable Demography demography;
    /** Null unless raw data have set it. */
    private final @Nullable Design observed;

    public DemesModel() {
        this(null, null);
    }

    private DemesModel(@Nullable Demography demography, @Nullable Design observed) {
        this.demography = demography;
        this.observed = observed;
    }

    private Demography demography() {
        if (demography == null) {
            throw new InputException(
                    "it is declared in a run file, under [demes] and [prior]; see docs/demography.md.");
        }
        return demography;
    }

    private Design design() {
        return observed != null ? observed : demography().keys.design(demography().ploidy);
    }

    @Override
    public String name() {
        return "demes";
    }

    @Override
    public String description() {
        return "any demographic history from a Demes file, fitted to a VCF or a spectrum";
    }

    @Override
    public String citation() {
        return "Gower and others (2022), Demes: a standard format for demographic models, Genetics 222; Hudson (1983), Properties of a neutral allele model with intragenic recombination, Theoretical Population Biology 23";
    }

    @Override
    public Class<Variation> dataType() {
        return Variation.class;
    }

    @Override
    public Model<Variation> withSection(ModelSection section) {
        return new DemesModel(new Demography(section), null);
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(SAMPLING);
    }

    @Override
    public Model<Variation> configure(Settings settings) {
        String sampling = settings.get(SAMPLING);
        return new DemesModel(demography, sampling.isEmpty() ? null : Design.parse(sampling));
    }

    @Override
    public List<DataFormat<Variation>> dataFormats() {
        return demography == null
                ? List.of()
                : List.of(new VariationFormat(demography.keys, observed != null || demography.keys.suffice()));
    }

    @Override
    public Map<String, String> settingsOf(Variation data) {
        return Map.of(SAMPLING.name(), data.design().text());
    }

    @Override
    public Prior prior() {
        Demography history = demography();
        Design design = design();
        if (design.groups().stream().mapToInt(Design.Group::copies).sum() < 2) {
            throw history.keys.error("one copy cannot vary. Sample at least two.");
        }
        history.some(parameters -> history.draw(parameters, design));
        return history.declared.require(
                "a possible history",
                parameters -> history.possible(parameters, design).isPresent());
    }

    @Override
    public List<Statistic<Variation>> statistics() {
        return new Statistics(design(), demography().recombination).standard();
    }

    @Override
    public List<Statistic<Variation>> optionalStatistics() {
        return new Statistics(design(), demography().recombination).every();
    }

    @Override
    public Outcome<Variation> simulate(Parameters parameters, RandomGenerator random) {
        Design design = design();
        try {
            return Outcome.of(demography().simulate(demography().draw(parameters, design), design, random));
        } catch (Impossible e) {
            throw e.error(" Change the values.");
        }
    }

    @Override
    public List<Remark> remarksOn(Variation data) {
        Demography history = demography();
        List<Remark> remarks = new ArrayList<>(data.remarks());
        if (data.design().extent().unlinked()) {
            remarks.add(
                    Remark.note(
                            "Without a mutation_rate the SNPs are taken as unlinked, and their number says nothing. They identify only ratios of sizes and times, so one must be fixed in the graph."));
        } else if (history.recombination == Statistics.Recombination.UNSTATED) {
            remarks.add(Remark.note(
                    "Without a recombination_rate there is none within a locus, which widens the intervals."));
        }
        if (data.adjoining() > 0.5) {
            Demography.Draw draw = history.some(parameters -> history.draw(parameters, data.design()));
            double theta = IntStream.range(0, data.design().size())
                            .mapToDouble(data::pi)
                            .max()
                            .orElseThrow()
                    / data.design().extent().usable();
            if (theta * draw.recombinationRate() / draw.mutationRate() < APART) {
                remarks.add(
                        new Remark(
                                "linked-loci",
                                "Most loci adjoin another and are short for their recombination rate, but they are simulated as unlinked, so the intervals may be too narrow. Use fewer and longer loci."));
            }
        }
        return remarks;
    }

    @Override
    public void report(ModelReport report) {
        new HistoryReport(demography(), design(), report).write();
    }
}
