package org.approxbayes.popgen.internal.demography;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelReport;
import org.approxbayes.api.Prior;
import org.approxbayes.popgen.internal.graph.Graph;
import org.approxbayes.popgen.internal.graph.GraphText;
import org.approxbayes.popgen.internal.graph.Impossible;
import org.approxbayes.popgen.internal.reading.Wording;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.Variation;

/** The fitted history, what the data cannot tell of it, and how well it predicts them. */
final class HistoryReport {
    /** A median from so many is right to a thirtieth of an SD. */
    private static final int DRAWS = 2000;

    private static final int PRIOR_DRAWS = 10_000;

    /** Each costs a simulation. An SD from so many is right to 7%. */
    private static final int PREDICTIONS = 100;

    private final Demography demography;
    private final Design design;
    private final ModelReport report;
    private final Prior prior;

    HistoryReport(Demography demography, Design design, ModelReport report) {
        this.demography = demography;
        this.design = design;
        this.report = report;
        prior = report.prior();
    }

    void write() {
        List<double[]> draws = report.overDraws(DRAWS, (parameters, random) -> parameters.values());
        double[] medians = IntStream.range(0, prior.parameters().size())
                .mapToDouble(j ->
                        draws.stream().mapToDouble(draw -> draw[j]).sorted().toArray()[DRAWS / 2])
                .toArray();
        Optional<double[]> fit = Stream.concat(
                        Stream.of(medians),
                        draws.stream().sorted(Comparator.comparingDouble(draw -> distance(draw, medians))))
                .filter(values -> at(values).isPresent())
                .findFirst();
        fit.ifPresent(values -> {
            Graph graph = at(values).orElseThrow().graph();
            report.section(
                    "The fitted history",
                    (Arrays.equals(values, medians)
                                    ? "It is drawn at each parameter's median"
                                    : "The medians make no possible history, so it is drawn at a draw near them")
                            + ", and fit.yaml has it as a Demes file. A tube's width is its deme's size, and arrows point forward in time.",
                    List.of(new Tubes(graph).chart()));
            report.file("fit.yaml", new GraphText(graph).yaml());
            new Identifiability(prior, values, this::at).warn(report);
        });
        new SpectrumFit(
                        design,
                        report,
                        report
                                .overDraws(
                                        PREDICTIONS,
                                        (parameters, random) -> demography
                                                .possible(parameters, design)
                                                .flatMap(draw -> predicted(draw, random)))
                                .stream()
                                .flatMap(Optional::stream)
                                .toList())
                .write();
        impossibleDraws();
    }

    /** A simulation that fails would not have given the data either. */
    private Optional<Variation> predicted(Demography.Draw draw, RandomGenerator random) {
        try {
            return Optional.of(demography.simulate(draw, design, random));
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    private Optional<Demography.Draw> at(double[] values) {
        return demography.possible(prior.named(values, 0), design);
    }

    private static double distance(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(j -> a[j] == b[j] ? 0 : Math.abs(a[j] - b[j]) / (Math.abs(a[j]) + Math.abs(b[j])))
                .sum();
    }

    private void impossibleDraws() {
        Prior free = prior.unconstrained();
        RandomGenerator random = new Random(1);
        Map<String, Integer> broken = new TreeMap<>();
        for (int k = 0; k < PRIOR_DRAWS; k++) {
            try {
                demography.draw(free.named(free.sample(random), 0), design);
            } catch (Impossible e) {
                // The folder differs between machines, and says nothing here.
                broken.merge(
                        String.valueOf(e.error("").getMessage()).replaceFirst("^.*[/\\\\](?=[^/\\\\]*, line)", ""),
                        1,
                        Integer::sum);
            }
        }
        if (!broken.isEmpty()) {
            report.section(
                    "Impossible histories",
                    "Of " + Wording.number(PRIOR_DRAWS) + " draws from the priors, "
                            + Wording.percent(broken.values().stream()
                                            .mapToInt(Integer::intValue)
                                            .sum()
                                    / (double) PRIOR_DRAWS)
                            + " made no history. Such draws are never simulated, so the prior is conditioned on these rules.",
                    List.of());
            report.table(
                    "impossible-histories",
                    List.of("share of draws", "first rule broken"),
                    broken.entrySet().stream()
                            .map(rule -> List.<Object>of(rule.getValue() / (double) PRIOR_DRAWS, rule.getKey()))
                            .toList(),
                    true);
        }
    }
}
