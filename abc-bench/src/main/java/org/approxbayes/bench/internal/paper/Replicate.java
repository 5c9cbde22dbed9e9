package org.approxbayes.bench.internal.paper;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Support;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.density.SmoothedSample;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.figure.Plot;
import org.approxbayes.core.internal.figure.PlotAxis;
import org.approxbayes.core.internal.inference.Constraint;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.inference.Inference;
import org.approxbayes.core.internal.inference.Margin;
import org.approxbayes.core.internal.regression.Link;
import org.approxbayes.core.internal.run.Engine;
import org.approxbayes.core.internal.run.Request;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;

/** One simulated table of one of the paper's models, and estimates from it. */
record Replicate(Dataset data, StudyOptions conditions) {
    static Replicate of(String model, StudyOptions conditions, int index) {
        Request request = new Request();
        request.model = new ModelSpec(new UserValue(model, ""));
        request.simulations = PaperStudy.SIMULATIONS;
        request.seed = conditions.seedOf(index);
        request.threads = 1;
        try (Engine engine = new Engine(request)) {
            return new Replicate(engine.source().data(), conditions);
        }
    }

    /** As in the paper, each of these positive quantities is adjusted on the log scale. */
    private Inference inference(String quantity, Estimator estimator) {
        Table table = data.table()
                .withTargets(data.table().targets().stream()
                        .filter(target -> target.name().equals(quantity))
                        .toList());
        return new Inference(
                Dataset.of(table),
                conditions.method(
                        PaperStudy.PAPER.parameterTransform(quantity + "=log").with(estimator)),
                Constraint.NONE);
    }

    Margin margin(String quantity, Observation observed, Estimator estimator) {
        return inference(quantity, estimator).margins(observed).get(0);
    }

    Estimate estimate(String quantity, Observation observed) {
        return inference(quantity, Estimator.auto()).infer(observed);
    }

    static Estimator fixed(String transform, String adjust) {
        return Estimator.auto().transform(transform).adjust(adjust);
    }

    static List<Decision.Score> scores(Margin margin, String criterion) {
        return requireNonNull(margin.decision().orElseThrow().tables().get(criterion));
    }

    /** The prior's density and those under some estimators, per unit of the axis. */
    Page.Figure densities(
            String name,
            String quantity,
            Observation observed,
            PlotAxis axis,
            List<Map.Entry<String, Estimator>> estimators) {
        double[] xs = IntStream.rangeClosed(0, 200)
                .mapToDouble(i -> axis.at(i / 200.0))
                .toArray();
        Function<DoubleUnaryOperator, double[]> curve =
                density -> Vectors.map(xs, x -> density.applyAsDouble(x) * (axis.log() ? x : 1));
        List<double[]> curves = estimators.stream()
                .map(estimator -> curve.apply(margin(quantity, observed, estimator.getValue())::density))
                .toList();
        double[] values = data.table().targetValues()[data.table().targetNames().indexOf(quantity)];
        double[] prior =
                curve.apply(new SmoothedSample(
                        values,
                        Vectors.filled(values.length, 1),
                        Support.POSITIVE,
                        new double[values.length],
                        Link.NONE)::density);
        Plot plot = new Plot(
                        axis,
                        new PlotAxis(
                                "density",
                                0,
                                1.15
                                        * curves.stream()
                                                .mapToDouble(Vectors::max)
                                                .max()
                                                .orElseThrow(),
                                false))
                .withoutYTicks()
                .line("prior", xs, prior, Plot.GREY, true);
        IntStream.range(0, curves.size())
                .forEach(i -> plot.line(estimators.get(i).getKey(), xs, curves.get(i), Plot.COLOURS.get(i), false));
        return new Page.Figure(name, plot);
    }
}
