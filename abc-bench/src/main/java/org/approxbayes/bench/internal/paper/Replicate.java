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
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.wiring.Run;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.check.Neighbours;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LocalDerivation;
import org.approxbayes.estimators.internal.numerics.density.SmoothedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** One simulated table of one of the paper's models, and estimates from it. */
record Replicate(Dataset data, StudyOptions conditions) {
    static Replicate of(String model, StudyOptions conditions, int index) {
        Request request = Request.EMPTY
                .with(ModelSpec.named(model))
                .with(RunOptions.SIMULATIONS, PaperStudy.SIMULATIONS)
                .with(RunOptions.SEED, conditions.seedOf(index))
                .with(RunOptions.THREADS, 1);
        return new Replicate(
                Run.with(
                                request,
                                TableSource.class,
                                source -> source.oneModel(TableSource.Reduction.sampleFor("The bench")))
                        .data(),
                conditions);
    }

    /** As in the paper, each of these positive quantities is adjusted on the log scale. */
    private Inference inference(String quantity, Estimator estimator) {
        Table table = data.table()
                .withTargets(data.table().targets().stream()
                        .filter(target -> target.name().equals(quantity))
                        .toList());
        return conditions
                .configured(
                        PaperStudy.PAPER.parameterTransform(quantity + "=log").with(estimator))
                .fit(Dataset.of(table), Constraint.NONE);
    }

    Margin margin(String quantity, Observation observed, Estimator estimator) {
        return inference(quantity, estimator).margins(observed).get(0);
    }

    /** What the checks say of the observation. */
    List<Warning> warnings(String quantity, Observation observed) {
        return Neighbours.warnings(inference(quantity, Estimator.auto()).data().cloud(), observed);
    }

    static Estimator fixed(String transform, String adjust) {
        return Estimator.auto().transform(transform).adjust(adjust);
    }

    static List<Decision.Score> scores(Margin margin, Decision.Criterion criterion) {
        return requireNonNull(
                ((LocalDerivation) margin.derivation()).decision().tables().get(criterion));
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
        double[] prior = curve.apply(new SmoothedSample(
                values,
                Vectors.filled(values.length, 1),
                Support.POSITIVE,
                Atoms.NONE,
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
