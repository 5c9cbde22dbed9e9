package org.approxbayes.epi.internal.course;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelReport;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.declaration.Place;
import org.approxbayes.epi.internal.dynamics.Method;
import org.approxbayes.epi.internal.dynamics.StepError;
import org.approxbayes.epi.internal.series.Timeline;

/** Takes draws from the posterior through the data and beyond, and warns of what goes amiss on the way. */
final class Projections {
    /** With {@link Projection#PATHS} each, the ends of a 90% interval are right to about one point of probability. */
    private static final int DRAWS = 500;

    /** Draws that measure the cost of a path, and the error of the step. */
    private static final int PILOTS = 20;

    /** The filters may take about ten seconds together, and each may hold about 80 MB of states. */
    private static final double WORK = 1e10;

    private static final double STATES = 1e7;

    /** A filter's bias falls as one over its particles. Without noise only matches count, so that more are needed. */
    private static final int MOST_PARTICLES = 1000;

    private static final int MOST_FOR_MATCHES = 5000;
    private static final int FEWEST_PARTICLES = 20;

    /** Fitted rates make up for the error of the flows, and this much is about the SD of a well-determined one. */
    private static final double COARSE = 0.05;

    private final Epidemic epidemic;
    private final ModelReport report;

    /** A result, or the fault that prevented it. */
    private record Tried<T>(Optional<T> result, Optional<InputException> fault) {}

    Projections(Epidemic epidemic, ModelReport report) {
        this.epidemic = epidemic;
        this.report = report;
    }

    /** A forecast can fail where the data's span did not. If all do, that is an error. */
    private <T> List<T> attempt(int draws, boolean warn, BiFunction<double[], RandomGenerator, T> job) {
        List<Tried<T>> all = report.overDraws(draws, (parameters, random) -> {
            try {
                return new Tried<>(Optional.of(job.apply(parameters.values(), random)), Optional.empty());
            } catch (InputException e) {
                return new Tried<>(Optional.empty(), Optional.of(e));
            }
        });
        List<InputException> faults =
                all.stream().flatMap(tried -> tried.fault().stream()).toList();
        if (faults.size() == draws) {
            throw faults.get(0);
        }
        if (warn && !faults.isEmpty()) {
            report.warn(
                    "forecast-failed",
                    faults.size() + " of " + draws + " draws are missing from the bands and the forecast. "
                            + faults.get(0).getMessage());
        }
        return all.stream().flatMap(tried -> tried.result().stream()).toList();
    }

    List<Projection> run(double[][] data) {
        if (epidemic.method().kind() == Method.Kind.STEPS) {
            checkStep();
        }
        boolean matches = epidemic.declaration().series().stream().anyMatch(series -> series.noise() == Noise.NONE);
        int particles = epidemic.method().random() ? particles(matches ? MOST_FOR_MATCHES : MOST_PARTICLES) : 1;
        List<Projection> all = attempt(
                DRAWS, true, (parameters, random) -> Projection.of(epidemic, parameters, data, particles, random));
        // One match is a true draw, but one heavy particle among noisy data is only the least bad.
        long lost =
                all.stream().filter(one -> one.leastWorth() < (matches ? 1 : 2)).count();
        if (epidemic.method().random() && 2 * lost > all.size()) {
            report.warn(
                    "hidden-state-rough",
                    "At some row, hardly any of " + particles
                            + " simulated paths came near the data, so the hidden compartments and the forecast are rough."
                            + " Look for an outlier, allow more noise, or for a large population use method = \"steps\".");
        }
        return all;
    }

    private int particles(int most) {
        int stops = epidemic.timeline().stops();
        double work = attempt(PILOTS, false, (parameters, random) -> {
                    Course course = new Course(epidemic, parameters);
                    course.start();
                    IntStream.range(0, stops).forEach(stop -> course.advance(stop, random));
                    return course.population.work();
                })
                .stream()
                .mapToDouble(each -> each)
                .average()
                .orElseThrow();
        return (int) Math.max(
                FEWEST_PARTICLES,
                Math.min(
                        most,
                        Math.min(
                                WORK / DRAWS / work,
                                STATES / stops / epidemic.declaration().stateSize())));
    }

    private void checkStep() {
        List<double[]> shares = attempt(PILOTS, false, (parameters, random) -> {
            Course course = new Course(epidemic, parameters);
            StepError error = new StepError(course.population, epidemic.method());
            course.start();
            IntStream.range(0, epidemic.timeline().stops()).forEach(stop -> course.advance(stop, error, random));
            return error.shares();
        });
        IntToDoubleFunction mean =
                j -> shares.stream().mapToDouble(each -> each[j]).average().orElseThrow();
        int worst = IntStream.range(0, shares.get(0).length)
                .boxed()
                .max(Comparator.comparingDouble(mean::applyAsDouble))
                .orElseThrow();
        double error = mean.applyAsDouble(worst);
        if (error > COARSE) {
            Timeline timeline = epidemic.timeline();
            double step = Math.min(
                    epidemic.method().step(),
                    IntStream.range(0, timeline.stops())
                            .mapToDouble(stop -> timeline.time(stop) - timeline.time(stop - 1))
                            .max()
                            .orElseThrow());
            report.warn(
                    "step-too-coarse",
                    "With step = " + Place.show(epidemic.method().step()) + ", "
                            + epidemic.declaration()
                                    .transitions()
                                    .get(worst)
                                    .place()
                                    .what() + " acts about "
                            + Math.round(100 * error)
                            + "% amiss, and the fitted parameters make up for that. Use step = "
                            + new BigDecimal(step * COARSE / 2 / error)
                                    .round(new MathContext(1))
                                    .toPlainString() + " or less, or method = \"exact\".");
        }
    }
}
