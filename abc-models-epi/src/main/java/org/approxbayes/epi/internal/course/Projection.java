package org.approxbayes.epi.internal.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.approxbayes.epi.internal.series.Timeline;

/**
 * What one draw from the posterior says. Observations are {@code [series][stop]}, with NaN where a path says nothing.
 *
 * @param afresh data of new epidemics from the start
 * @param continued data around the hidden path, and of futures that go on from the hidden state; all but the first are futures alone
 * @param sizes {@code [compartment][stop + 1]} along the first of those
 * @param leastWorth see {@link Filter.Hidden}
 */
record Projection(List<double[][]> afresh, List<double[][]> continued, double[][] sizes, double leastWorth) {
    /** Filtering costs far more than a path, so each draw gives several. */
    static final int PATHS = 4;

    /** Parameters under which so many epidemics all die out are left without one. */
    private static final int TRIES = 100;

    static Projection of(
            Epidemic epidemic, double[] parameters, double[][] data, int particles, RandomGenerator random) {
        Timeline timeline = epidemic.timeline();
        int past = timeline.observedStops();
        Filter.Hidden hidden = new Filter(epidemic, parameters, data, particles).hidden(PATHS, random);
        Course course = new Course(epidemic, parameters);
        double[][] sizes = new double[epidemic.declaration().compartments().size()][timeline.stops() + 1];
        List<double[][]> continued = new ArrayList<>();
        for (int k = 0; k < PATHS; k++) {
            double[][] values = new double[data.length][timeline.stops()];
            Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
            for (int stop = k == 0 ? -1 : past - 1; stop < timeline.stops(); stop++) {
                if (stop < past) {
                    course.population.restore(k == 0 ? hidden.path()[stop + 1] : hidden.ends()[k], 0);
                    course.look(stop);
                } else {
                    course.advance(stop, random);
                }
                for (int i = 0; k == 0 && i < sizes.length; i++) {
                    sizes[i][stop + 1] = course.population.slot(i);
                }
                for (int s = 0; s < values.length; s++) {
                    if (stop >= past || (k == 0 && stop >= 0 && timeline.present(s, stop))) {
                        values[s][stop] = course.draw(s, random);
                    }
                }
            }
            continued.add(values);
        }
        return new Projection(
                Stream.generate(() -> afresh(course, timeline, data.length, random))
                        .limit(TRIES)
                        .flatMap(Optional::stream)
                        .limit(PATHS)
                        .toList(),
                continued,
                sizes,
                hidden.leastWorth());
    }

    /** An empty cell is filled in too, unless its formula is undefined there, as it may be for just that reason. */
    private static Optional<double[][]> afresh(Course course, Timeline timeline, int series, RandomGenerator random) {
        double[][] values = new double[series][timeline.observedStops()];
        course.start();
        for (int stop = 0; stop < timeline.observedStops(); stop++) {
            course.advance(stop, random);
            for (int s = 0; s < series; s++) {
                values[s][stop] =
                        timeline.present(s, stop) || course.observable(s) ? course.draw(s, random) : Double.NaN;
            }
        }
        return course.population.tookOff() ? Optional.of(values) : Optional.empty();
    }
}
