package org.approxbayes.popgen.internal.demography;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.ModelReport;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.popgen.internal.graph.Graph;
import org.approxbayes.popgen.internal.reading.Wording;

/**
 * Finds what no data of this kind can tell. The coalescent is the same if all sizes and times are multiplied by one number, and all
 * rates divided by it. So only ratios are identified if the parameters can make that change, which is tested on their derivatives.
 */
final class Identifiability {
    private static final double STEP = 1e-6;

    /** Far above the error of the differences, and far below what one fixed number leaves. */
    private static final double NOTHING = 1e-3;

    private final List<String> idle = new ArrayList<>();
    private final boolean onlyRatios;

    /** A number of the history, and the power of the scale in it. */
    private record Scaled(double value, int power) {}

    Identifiability(Prior prior, double[] fit, Function<double[], Optional<Demography.Draw>> draw) {
        List<Scaled> here = numbers(draw.apply(fit).orElseThrow());
        int[] used = IntStream.range(0, here.size())
                .filter(k ->
                        here.get(k).value() > 0 && Double.isFinite(here.get(k).value()))
                .toArray();
        List<double[]> basis = new ArrayList<>();
        for (int j = 0; j < fit.length; j++) {
            Quantity parameter = prior.parameters().get(j);
            double[] moved = fit.clone();
            moved[j] += STEP * (fit[j] == 0 ? 1 : fit[j]);
            Optional<List<Scaled>> there = draw.apply(moved).map(Identifiability::numbers);
            if (parameter.support().lower() < parameter.support().upper() && there.isPresent()) {
                if (there.get().equals(here)) {
                    idle.add(parameter.name());
                }
                double[] direction = Arrays.stream(used)
                        .mapToDouble(k -> Math.log(
                                        there.get().get(k).value() / here.get(k).value())
                                / STEP)
                        .toArray();
                double length = remove(basis, direction);
                if (length > NOTHING) {
                    basis.add(Arrays.stream(direction).map(x -> x / length).toArray());
                }
            }
        }
        onlyRatios = remove(
                        basis,
                        Arrays.stream(used)
                                .mapToDouble(k -> here.get(k).power())
                                .toArray())
                < NOTHING;
    }

    /** Takes from a vector its part along each of an orthonormal basis, and gives the length that is left. */
    private static double remove(List<double[]> basis, double[] vector) {
        for (double[] unit : basis) {
            double along = IntStream.range(0, vector.length)
                    .mapToDouble(k -> unit[k] * vector[k])
                    .sum();
            Arrays.setAll(vector, k -> vector[k] - along * unit[k]);
        }
        return Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
    }

    private static List<Scaled> numbers(Demography.Draw draw) {
        Graph graph = draw.graph();
        List<Scaled> numbers = new ArrayList<>(List.of(
                new Scaled(draw.mutationRate(), -1),
                new Scaled(draw.recombinationRate(), -1),
                new Scaled(draw.ancestralError(), 0)));
        DoubleConsumer time = value -> numbers.add(new Scaled(value / graph.generationTime(), 1));
        Consumer<List<Graph.Share>> shares =
                list -> list.forEach(share -> numbers.add(new Scaled(share.proportion(), 0)));
        for (Graph.Deme deme : graph.demes()) {
            time.accept(deme.start());
            shares.accept(deme.ancestors());
            for (Graph.Epoch epoch : deme.epochs()) {
                time.accept(epoch.end());
                numbers.addAll(List.of(new Scaled(epoch.startSize(), 1), new Scaled(epoch.endSize(), 1)));
            }
        }
        for (Graph.Migration migration : graph.migrations()) {
            DoubleStream.of(migration.start(), migration.end()).forEach(time);
            numbers.add(new Scaled(migration.rate(), -1));
        }
        for (Graph.Pulse pulse : graph.pulses()) {
            time.accept(pulse.time());
            shares.accept(pulse.sources());
        }
        draw.origins().forEach(origin -> time.accept(origin.time()));
        return numbers;
    }

    void warn(ModelReport report) {
        if (onlyRatios) {
            report.warn(
                    "only-ratios",
                    "These data identify only ratios of sizes and times, and products such as N m. The scale of the answer comes from the priors alone. Fix one size or time, or a mutation_rate with the length of the data; or read ratios under [derived].");
        }
        if (!idle.isEmpty()) {
            report.warn(
                    "unused-parameter",
                    "The history does not depend on " + Wording.some(idle)
                            + ", whose posterior is only its prior. Use it in the graph, or remove it from [prior].");
        }
    }
}
