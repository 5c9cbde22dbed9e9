package org.approxbayes.epi.internal.course;

import java.util.List;
import java.util.random.RandomGenerator;
import org.approxbayes.epi.internal.declaration.Series;
import org.approxbayes.epi.internal.dynamics.Method;
import org.approxbayes.epi.internal.dynamics.Population;
import org.approxbayes.epi.internal.series.Timeline;

/** One population on its way along a timeline. */
final class Course {
    final Population population;
    private final Epidemic epidemic;
    private final Timeline timeline;
    private final Method.Mover mover;
    private final List<Series> series;

    Course(Epidemic epidemic, double[] parameters) {
        this.epidemic = epidemic;
        this.timeline = epidemic.timeline();
        this.series = epidemic.declaration().series();
        this.population = new Population(epidemic.program(), parameters);
        this.mover = epidemic.method().of(population);
    }

    void start() {
        enter(-1);
        population.start(epidemic.method().random());
    }

    void enter(int stop) {
        population.enter(timeline.time(stop), timeline.covariates(stop));
    }

    /** From the stop before, which must have been entered last, to this one. */
    void advance(int stop, RandomGenerator random) {
        advance(stop, mover, random);
    }

    void advance(int stop, Method.Mover by, RandomGenerator random) {
        population.advance(by, timeline.time(stop - 1), timeline.time(stop), random);
        look(stop);
    }

    /** Makes ready to observe the present state at a stop. */
    void look(int stop) {
        enter(stop);
        population.observe();
    }

    boolean observable(int column) {
        Series observed = series.get(column);
        return observed.noise().allows(population.slot(observed.a()), population.slot(observed.b()));
    }

    double draw(int column, RandomGenerator random) {
        Series observed = series.get(column);
        population.requireSound(observed);
        return observed.noise().draw(population.slot(observed.a()), population.slot(observed.b()), random);
    }
}
