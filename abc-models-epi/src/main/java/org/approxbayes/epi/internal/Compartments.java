package org.approxbayes.epi.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Likelihood;
import org.approxbayes.api.Model;
import org.approxbayes.api.ModelReport;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.epi.internal.course.CourseReport;
import org.approxbayes.epi.internal.course.Epidemic;
import org.approxbayes.epi.internal.declaration.Covariate;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.declaration.Series;
import org.approxbayes.epi.internal.dynamics.Method;
import org.approxbayes.epi.internal.dynamics.Program;
import org.approxbayes.epi.internal.series.Cases;
import org.approxbayes.epi.internal.series.CasesFormat;
import org.approxbayes.epi.internal.series.Layout;
import org.approxbayes.epi.internal.series.Rows;
import org.approxbayes.epi.internal.series.Timeline;
import org.jspecify.annotations.Nullable;

/** A compartmental model that the run file declares. Its statistics are the observed cells themselves. */
public final class Compartments implements Model<Cases> {
    private record Declared(Prior prior, Program program, Method method, Layout layout) {}

    private final @Nullable Declared declared;
    private final Rows rows;

    /** Null until the times and all covariates are known, which the data may still supply. */
    private final @Nullable Epidemic epidemic;

    public Compartments() {
        this(null, Rows.NONE);
    }

    private Compartments(@Nullable Declared declared, Rows rows) {
        this.declared = declared;
        this.rows = rows;
        this.epidemic = declared == null
                        || rows.times().isEmpty()
                        || unexplained(declared, rows).isPresent()
                ? null
                : epidemic(declared, rows, 0);
    }

    private static Optional<Covariate> unexplained(Declared declared, Rows rows) {
        return declared.program().declaration().covariates().stream()
                .filter(covariate -> !rows.covariates().containsKey(covariate.name()))
                .findFirst();
    }

    private static Epidemic epidemic(Declared declared, Rows rows, int forecast) {
        return new Epidemic(
                declared.program(),
                declared.method(),
                new Timeline(declared.program().declaration(), declared.layout(), rows, forecast));
    }

    private Declared declared() {
        if (declared == null) {
            throw new InputException(
                    "it is declared in a run file, under [compartments] and [prior]; see docs/epidemics.md.");
        }
        return declared;
    }

    private Epidemic epidemic() {
        if (epidemic == null) {
            throw unexplained(declared(), rows)
                    .map(Covariate::unknown)
                    .orElseGet(
                            () -> new InputException(
                                    "the model does not know when it is observed. Name the data, as observed = \"cases.csv\", or give the times, as --set times=1..30."));
        }
        return epidemic;
    }

    @Override
    public String name() {
        return "compartments";
    }

    @Override
    public String description() {
        return "any compartmental model of an epidemic, declared in the run file and fitted to time series";
    }

    @Override
    public Class<Cases> dataType() {
        return Cases.class;
    }

    @Override
    public Model<Cases> withSection(ModelSection section) {
        ModelSection.Value top = section.table();
        Optional<Prior> prior = section.declaredPrior();
        Declaration declaration = Declaration.of(
                top,
                prior.stream()
                        .flatMap(own -> own.parameters().stream())
                        .map(Quantity::name)
                        .toList());
        return new Compartments(
                new Declared(
                        prior.orElseThrow(() -> top.error(
                                "the model has no parameters. List them under [prior], as beta = \"uniform(0, 2)\".")),
                        new Program(declaration),
                        Method.of(top),
                        Layout.of(top)),
                rows);
    }

    @Override
    public List<Setting<?>> settings() {
        return Rows.SETTINGS;
    }

    @Override
    public Model<Cases> configure(Settings settings) {
        return new Compartments(declared, Rows.of(settings));
    }

    @Override
    public List<DataFormat<Cases>> dataFormats() {
        return declared == null
                ? List.of()
                : List.of(new CasesFormat(
                        declared.layout(), declared.program(), !rows.times().isEmpty()));
    }

    @Override
    public Map<String, String> settingsOf(Cases observed) {
        return observed.rows().asSettings();
    }

    @Override
    public Prior prior() {
        return declared().prior();
    }

    @Override
    public List<Statistic<Cases>> statistics() {
        Timeline timeline = epidemic().timeline();
        List<Series> series = declared().program().declaration().series();
        if (timeline.observedStops() == 0) {
            throw declared().layout().startPlace().error("is after all the times. Set it earlier.");
        }
        return IntStream.range(0, series.size())
                .<Statistic<Cases>>mapToObj(s -> new Column(
                        series.get(s).name(),
                        s,
                        IntStream.range(0, timeline.stops())
                                .filter(stop -> timeline.present(s, stop))
                                .map(timeline::row)
                                .toArray()))
                .toList();
    }

    /** The cells of one series that are not empty. */
    private record Column(String name, int series, int[] rows) implements Statistic<Cases> {
        @Override
        public Class<Cases> dataType() {
            return Cases.class;
        }

        @Override
        public List<String> columns() {
            return Arrays.stream(rows)
                    .mapToObj(row -> Rows.statistic(name, row))
                    .toList();
        }

        @Override
        public double[] compute(Cases data) {
            double[] values = new double[rows.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = data.values()[series][rows[i]];
            }
            return values;
        }
    }

    @Override
    public Outcome<Cases> simulate(Parameters parameters, RandomGenerator random) {
        return epidemic()
                .simulate(parameters.values(), random)
                .map(values -> Outcome.of(new Cases(rows, values)))
                .orElseGet(Outcome::discarded);
    }

    @Override
    public Optional<Likelihood> likelihood(Map<String, Double> observed) {
        return epidemic().likelihood(observed);
    }

    @Override
    public boolean forecasts() {
        return true;
    }

    @Override
    public void report(ModelReport report) {
        if (rows.undated() > 0) {
            report.warn(
                    "undated-cases",
                    rows.undated()
                            + " of the line list's cases have no date and were left out. Date them, or allow for them by the share that is reported.");
        }
        CourseReport.write(epidemic(declared(), rows, report.forecast()), report);
    }
}
