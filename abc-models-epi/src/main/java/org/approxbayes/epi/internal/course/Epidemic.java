package org.approxbayes.epi.internal.course;

import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Likelihood;
import org.approxbayes.api.Parameters;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.dynamics.Method;
import org.approxbayes.epi.internal.dynamics.Program;
import org.approxbayes.epi.internal.series.Timeline;

/** A compiled model with its method, along one timeline. */
public record Epidemic(Program program, Method method, Timeline timeline) {
    Declaration declaration() {
        return program.declaration();
    }

    /** {@code [series][stop]} from statistics by name, with NaN where there is none. */
    double[][] arranged(Map<String, Double> observed) {
        return declaration().series().stream()
                .map(series -> IntStream.range(0, timeline.observedStops())
                        .mapToDouble(stop -> observed.getOrDefault(timeline.statistic(series, stop), Double.NaN))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** {@code [series][row]}; empty if the outbreak does not take off. */
    public Optional<double[][]> simulate(double[] parameters, RandomGenerator random) {
        Course course = new Course(this, parameters);
        course.start();
        double[][] values = new double[declaration().series().size()][timeline.row(timeline.observedStops())];
        for (int stop = 0; stop < timeline.observedStops(); stop++) {
            course.advance(stop, random);
            for (int s = 0; s < values.length; s++) {
                values[s][timeline.row(stop)] = timeline.present(s, stop) ? course.draw(s, random) : Double.NaN;
            }
        }
        return course.population.tookOff() ? Optional.of(values) : Optional.empty();
    }

    /** Empty for differential equations with a series that has no noise, and so no density. */
    public Optional<Likelihood> likelihood(Map<String, Double> observed) {
        if (!method.random() && declaration().series().stream().anyMatch(series -> series.noise() == Noise.NONE)) {
            return Optional.empty();
        }
        double[][] data = arranged(observed);
        return Optional.of(new Likelihood() {
            @Override
            public Value at(Parameters parameters, int effort, RandomGenerator random) {
                Filter filter = new Filter(Epidemic.this, parameters.values(), data, exact() ? 1 : effort);
                double log = filter.logLikelihood(random);
                return new Value(log, filter.work());
            }

            @Override
            public boolean exact() {
                return !method.random();
            }
        });
    }
}
