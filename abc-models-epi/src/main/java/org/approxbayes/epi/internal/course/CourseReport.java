package org.approxbayes.epi.internal.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Chart;
import org.approxbayes.api.ModelReport;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.series.Moment;
import org.approxbayes.epi.internal.series.Timeline;

/** The data over their predictive bands, the hidden compartments and the forecast, as figures and tables. */
public final class CourseReport {
    /** The tables have all compartments, but a page has room for no more. */
    private static final int DRAWN = 36;

    /** The chance of a false alarm, at most. */
    private static final double MISFIT = 0.005;

    private static final int PAST = 0;
    private static final int FUTURE = 1;
    private static final int DATA = 6;

    private final ModelReport report;
    private final Timeline timeline;
    private final Declaration model;
    private final double[][] data;
    private final List<Projection> projections;

    /** Of the start, and then of each stop. */
    private final double[] fromStart;

    private final double[] times;
    private final String axis;
    private final int past;

    private CourseReport(Epidemic epidemic, ModelReport report) {
        this.report = report;
        this.timeline = epidemic.timeline();
        this.model = epidemic.declaration();
        this.data = epidemic.arranged(report.observed());
        this.projections = new Projections(epidemic, report).run(data);
        boolean dated = timeline.start().dated();
        this.fromStart = IntStream.range(-1, timeline.stops())
                .mapToDouble(stop ->
                        dated ? timeline.time(stop) : timeline.moment(stop).value())
                .toArray();
        this.times = Arrays.copyOfRange(fromStart, 1, fromStart.length);
        this.axis = dated ? "days since " + timeline.start() : "time";
        this.past = timeline.observedStops();
    }

    public static void write(Epidemic epidemic, ModelReport report) {
        CourseReport own = new CourseReport(epidemic, report);
        own.predictive();
        if (own.past < own.times.length) {
            own.forecast();
        }
        own.compartments();
    }

    private static List<String> header(String... first) {
        return Stream.concat(Stream.of(first), Bands.HEADER.stream()).toList();
    }

    private List<Object> row(String name, int stop, Stream<Double> numbers) {
        Moment moment = timeline.moment(stop);
        return Stream.<Object>concat(
                        Stream.of(name, moment.dated() ? moment.toString() : (Object) moment.value()), numbers)
                .toList();
    }

    private Chart withData(Chart chart, int series) {
        return chart.points("data", DATA, Arrays.copyOf(times, past), data[series]);
    }

    private void predictive() {
        List<double[][]> afresh =
                projections.stream().flatMap(one -> one.afresh().stream()).toList();
        List<Bands> bands = IntStream.range(0, data.length)
                .mapToObj(s -> Bands.of(afresh.stream().map(values -> values[s]).toList(), past))
                .toList();
        List<Chart> charts = new ArrayList<>();
        List<List<Object>> rows = new ArrayList<>();
        for (int s = 0; s < data.length; s++) {
            String name = model.series().get(s).name();
            charts.add(withData(
                    bands.get(s)
                            .onto(
                                    Chart.of("posterior predictive of " + name, axis, name),
                                    "predicted",
                                    PAST,
                                    times,
                                    0,
                                    past),
                    s));
            for (int stop = 0; stop < past; stop++) {
                rows.add(row(
                        name,
                        stop,
                        Stream.concat(Stream.of(data[s][stop]), bands.get(s).cells(stop))));
            }
        }
        report.section(
                "The data and the fitted model",
                "New epidemics from the start, with parameters from the posterior and the noise of observation. The line is their median, and the bands hold 50% and 95% of them. The data should look like one of them.",
                charts);
        report.table("predictive", header("series", "time", "observed"), rows, false);
        ToLongFunction<double[][]> outside = values -> IntStream.range(0, data.length)
                .mapToLong(s -> bands.get(s).outside(values[s], data[s]))
                .sum();
        long own = outside.applyAsLong(data);
        if (afresh.stream().filter(values -> outside.applyAsLong(values) >= own).count() + 1 < MISFIT * afresh.size()) {
            report.warn(
                    "predictive-misfit",
                    own + " of the " + report.observed().size()
                            + " observations lie outside the 95% predictive bands, which the fitted model hardly ever gives."
                            + " It may lack a compartment, a change with time, or enough noise, and its intervals are then too narrow.");
        }
    }

    private void forecast() {
        List<Chart> charts = new ArrayList<>();
        List<List<Object>> rows = new ArrayList<>();
        for (int s = 0; s < data.length; s++) {
            int series = s;
            String name = model.series().get(s).name();
            Bands bands = Bands.of(
                    projections.stream()
                            .flatMap(one -> one.continued().stream())
                            .map(values -> values[series])
                            .toList(),
                    times.length);
            Chart fitted =
                    bands.onto(Chart.of("forecast of " + name, axis, name), "given the data", PAST, times, 0, past);
            charts.add(withData(bands.onto(fitted, "forecast", FUTURE, times, past - 1, times.length), s));
            IntStream.range(past, times.length).forEach(stop -> rows.add(row(name, stop, bands.cells(stop))));
        }
        report.section(
                "Forecast",
                "What will be observed, with its noise. Each path goes on from a hidden state that fits the data."
                        + (model.covariates().isEmpty() ? "" : " A covariate keeps its last value.")
                        + " It holds only if the model does.",
                charts);
        report.table("forecast", header("series", "time"), rows, true);
    }

    private void compartments() {
        List<Chart> charts = new ArrayList<>();
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < model.compartments().size(); i++) {
            int compartment = i;
            String name = model.compartments().get(i).name();
            Bands bands = Bands.of(
                    projections.stream().map(one -> one.sizes()[compartment]).toList(), fromStart.length);
            Chart fitted = bands.onto(
                    Chart.of("compartment " + name, axis, name), "given the data", PAST, fromStart, 0, past + 1);
            charts.add(
                    past < times.length
                            ? bands.onto(fitted, "forecast", FUTURE, fromStart, past, fromStart.length)
                            : fitted);
            IntStream.range(times[0] == fromStart[0] ? 0 : -1, times.length)
                    .forEach(stop -> rows.add(row(name, stop, bands.cells(stop + 1))));
        }
        report.section(
                "Hidden compartments",
                "Their sizes given all the data, with the median and 50% and 95% bands."
                        + (charts.size() > DRAWN ? " The first " + DRAWN + " are drawn." : ""),
                charts.stream().limit(DRAWN).toList());
        report.table("states", header("compartment", "time"), rows, false);
    }
}
