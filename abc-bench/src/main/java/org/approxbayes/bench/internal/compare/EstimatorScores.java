package org.approxbayes.bench.internal.compare;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.input.Input;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/**
 * One estimator on one table.
 *
 * @param marks {@code [case][quantity]}
 * @param atObservation each quantity's distance to the exact posterior at the run file's observation; NaN if unknown
 * @param seconds for one posterior on one thread, with its share of what is done once for the table
 */
record EstimatorScores(List<List<PosteriorScores>> marks, double[] atObservation, double seconds) {
    static EstimatorScores play(Input source, Table training, int[] cases, RunEstimator method) {
        Table all = source.data().table();
        List<Link> links = all.targets().stream()
                .map(target -> Link.inside(target.support(), target.values()))
                .toList();
        long start = System.nanoTime();
        Inference inference = method.fit(Dataset.of(training), source.constraint());
        AtomicLong nanos = new AtomicLong((System.nanoTime() - start)
                * (method.estimator().costlyToFit() ? method.workers().threads() : 1));
        List<List<PosteriorScores>> marks = method.workers().map(cases.length, c -> {
            Observation observed = Observation.of("", all.statistics(), Vectors.row(all.columns(), cases[c]));
            long before = System.nanoTime();
            List<Margin> margins = inference.margins(observed);
            nanos.addAndGet(System.nanoTime() - before);
            return IntStream.range(0, margins.size())
                    .mapToObj(q -> PosteriorScores.of(
                            margins.get(q),
                            all.targets().get(q).values()[cases[c]],
                            links.get(q),
                            exact(source, margins.get(q).name(), observed)))
                    .toList();
        });
        double[] atObservation = Vectors.filled(links.size(), Double.NaN);
        if (source.observations().size() == 1
                && all.targetNames().stream()
                        .anyMatch(name -> exact(
                                        source, name, source.observations().get(0))
                                .isPresent())) {
            Observation observed = source.observations().get(0);
            atObservation = inference.margins(observed).stream()
                    .mapToDouble(m -> exact(source, m.name(), observed)
                            .map(quantiles -> PosteriorScores.distance(m, quantiles))
                            .orElse(Double.NaN))
                    .toArray();
        }
        return new EstimatorScores(marks, atObservation, nanos.get() / 1e9 / cases.length);
    }

    /** A model knows its exact posterior only under its own prior. */
    private static Optional<DoubleUnaryOperator> exact(Input source, String quantity, Observation observed) {
        return Optional.ofNullable(source.simulator())
                .filter(s -> Stream.of(RunOptions.PRIOR, RunOptions.FIX, RunOptions.CONSTRAINTS)
                        .noneMatch(s.spec().options()::changes))
                .flatMap(simulator -> simulator.model().exactQuantiles(quantity, observed.values()));
    }

    double mean(int quantity, ToDoubleFunction<PosteriorScores> figure) {
        return marks.stream()
                .mapToDouble(each -> figure.applyAsDouble(each.get(quantity)))
                .average()
                .orElseThrow();
    }
}
