package org.approxbayes.popgen.internal.demography;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Setting;
import org.approxbayes.popgen.internal.ancestry.Origin;
import org.approxbayes.popgen.internal.ancestry.Slices;
import org.approxbayes.popgen.internal.graph.Amount;
import org.approxbayes.popgen.internal.graph.DemesFile;
import org.approxbayes.popgen.internal.graph.Graph;
import org.approxbayes.popgen.internal.graph.Impossible;
import org.approxbayes.popgen.internal.reading.DataKeys;
import org.approxbayes.popgen.internal.reading.SampleKey;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.Statistics;
import org.approxbayes.popgen.internal.variation.Variation;
import org.jspecify.annotations.Nullable;

/** A Demes file with the rates and samples of a run file. */
final class Demography {
    private static final Setting<Integer> PLOIDY = Setting.integer("ploidy", "", 2, 1, 16);

    /** A history that fewer draws than one in this many allow is a mistake. */
    private static final int TRIES = 100_000;

    /**
     * One possible draw.
     *
     * @param mutationRate for a base in a generation, as is the rate of recombination
     * @param ancestralError the probability that a site's alleles are swapped
     */
    record Draw(
            Graph graph, List<Origin> origins, double mutationRate, double recombinationRate, double ancestralError) {}

    /** Something to try with a draw. */
    @FunctionalInterface
    interface Attempt<T> {
        T with(Parameters parameters) throws Impossible;
    }

    final Prior declared;
    final DataKeys keys;
    final int ploidy;
    final Statistics.Recombination recombination;

    private final DemesFile file;
    private final boolean fixed;
    private final @Nullable Amount mutationRate;
    private final @Nullable Amount recombinationRate;
    private final @Nullable Amount ancestralError;

    Demography(ModelSection section) {
        ModelSection.Value top = section.table();
        Optional<Prior> stated = section.declaredPrior();
        fixed = stated.isEmpty();
        declared = stated.orElse(Prior.of("no_parameter", Distribution.fixed(0)));
        file = new DemesFile(top.require("graph").file(), section);
        ploidy = top.setting(PLOIDY);
        BiFunction<String, Amount.Range, Optional<Amount>> amount =
                (key, range) -> top.get(key).map(value -> Amount.of(key, value, range, section));
        mutationRate = amount.apply("mutation_rate", Amount.Range.PROPORTION).orElse(null);
        recombinationRate =
                amount.apply("recombination_rate", Amount.Range.RATE).orElse(null);
        ancestralError = amount.apply("ancestral_error", Amount.Range.RATE).orElse(null);
        recombination = top.get("recombination_rate")
                .map(value ->
                        value.text().matches("[0.]+") ? Statistics.Recombination.NONE : Statistics.Recombination.SOME)
                .orElse(Statistics.Recombination.UNSTATED);
        Graph example = some(this::graph);
        keys = new DataKeys(
                section,
                file.names(),
                example.demes().stream()
                        .filter(deme -> deme.end() == 0)
                        .map(Graph.Deme::name)
                        .toList());
    }

    /** The first success among draws from the priors. If there is none, the rule that stops those that get furthest is an error. */
    <T> T some(Attempt<T> attempt) {
        RandomGenerator random = new Random(1);
        Impossible furthest = null;
        for (int k = 0; k < (fixed ? 1 : TRIES); k++) {
            try {
                return attempt.with(declared.named(declared.sample(random), 0));
            } catch (Impossible e) {
                furthest = furthest == null || e.passed() > furthest.passed() ? e : furthest;
            }
        }
        throw requireNonNull(furthest)
                .error(fixed ? " Correct it." : " No draw from the priors meets that. Correct it, or the priors.");
    }

    private Graph graph(Parameters parameters) throws Impossible {
        Graph graph = file.resolve(parameters);
        for (int d = 0; d < graph.demes().size(); d++) {
            for (Graph.Epoch epoch : graph.demes().get(d).epochs()) {
                if (epoch.selfing() > 0 || epoch.cloning() > 0) {
                    throw file.error(
                            d,
                            "this deme has a selfing_rate or a cloning_rate, which abc does not simulate. Remove it, and take the sizes as effective ones.");
                }
            }
        }
        return graph;
    }

    Draw draw(Parameters parameters, Design design) throws Impossible {
        Graph graph = graph(parameters);
        List<Origin> origins = new ArrayList<>();
        for (Design.Group group : design.groups()) {
            SampleKey key = keys.sample(group.name());
            Graph.Deme deme = graph.demes().get(key.deme());
            Amount stated = key.time();
            double time = stated == null ? deme.end() : stated.at(parameters, Integer.MAX_VALUE);
            if (stated != null && !deme.existsAt(time)) {
                throw new Impossible(stated.place(), "a deme must exist when it is sampled", Integer.MAX_VALUE);
            }
            origins.add(new Origin(key.deme(), time, group.copies()));
        }
        // With one root they always meet, and that is quicker to tell.
        if (graph.demes().stream().filter(deme -> deme.ancestors().isEmpty()).count() > 1
                && !new Slices(graph, origins, ploidy).meet()) {
            throw new Impossible(
                    keys::error,
                    "all samples must find a common ancestor, through a common root or migration that never began",
                    Integer.MAX_VALUE);
        }
        return new Draw(
                graph,
                origins,
                rate(mutationRate, parameters),
                rate(recombinationRate, parameters),
                rate(ancestralError, parameters));
    }

    private static double rate(@Nullable Amount amount, Parameters parameters) throws Impossible {
        return amount == null ? 0 : amount.at(parameters, Integer.MAX_VALUE);
    }

    Optional<Draw> possible(Parameters parameters, Design design) {
        try {
            return Optional.of(draw(parameters, design));
        } catch (Impossible e) {
            return Optional.empty();
        }
    }

    Variation simulate(Draw draw, Design design, RandomGenerator random) {
        return new Genomes(design, draw.ancestralError(), random)
                .simulate(
                        new Slices(draw.graph(), draw.origins(), ploidy),
                        draw.mutationRate(),
                        draw.recombinationRate());
    }
}
