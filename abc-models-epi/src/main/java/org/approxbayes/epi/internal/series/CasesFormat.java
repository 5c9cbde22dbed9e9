package org.approxbayes.epi.internal.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.declaration.Covariate;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.declaration.Place;
import org.approxbayes.epi.internal.declaration.Series;
import org.approxbayes.epi.internal.dynamics.Population;
import org.approxbayes.epi.internal.dynamics.Program;

/** Reads the data of one declared model: a table with a row for each time, or a line list. */
public record CasesFormat(Layout layout, Program program, boolean timesAreSet) implements DataFormat<Cases> {
    @Override
    public String name() {
        return "time-series";
    }

    @Override
    public String description() {
        return "a table with a column of times, and one for each observed series";
    }

    @Override
    public Class<Cases> dataType() {
        return Cases.class;
    }

    /** Unless the user has set the times, nothing else could be meant, and {@link #read} says best what is amiss. */
    @Override
    public boolean recognises(DataFile file) {
        return !timesAreSet || timeColumn(file).isPresent();
    }

    private Optional<String> timeColumn(DataFile file) {
        return layout.time().stream()
                .filter(header -> file.column(header).isPresent())
                .findFirst();
    }

    private static InputException lacking(DataFile file, String column, String remedy) {
        if (file.headers().isEmpty()) {
            return file.error(
                    0,
                    "there is no header. Start the file with a line that names its columns, \"" + column
                            + "\" among them.");
        }
        return file.error(
                0,
                "there is no column \"" + column + "\"; the header has " + String.join(", ", file.headers()) + ". "
                        + remedy);
    }

    @Override
    public Cases read(DataFile file) {
        Declaration model = program.declaration();
        String time = timeColumn(file)
                .orElseThrow(
                        () -> lacking(file, layout.time().get(0), "Name the column of times, as time = \"date\"."));
        List<DataFile.Entry> cells = file.column(time).orElseThrow();
        List<Optional<Moment>> times = Dates.read(file, time, layout.dateOrder());
        Moment some = times.stream()
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow(() -> file.error(0, "no row has a time. Add the data under the header."));
        LineList lineList = layout.lineList();
        if (lineList != null) {
            return lineList.count(
                    file,
                    cells,
                    times,
                    layout.start() == null ? null : layout.start(List.of(some), true),
                    model.series());
        }
        int[] order = order(file, cells, times);
        List<Moment> sorted =
                Arrays.stream(order).mapToObj(i -> times.get(i).orElseThrow()).toList();
        Function<double[], double[]> inOrder =
                column -> Arrays.stream(order).mapToDouble(i -> column[i]).toArray();
        Map<String, List<Double>> covariates = new TreeMap<>();
        for (Covariate covariate : model.covariates()) {
            boolean taken = covariate.name().equalsIgnoreCase(time)
                    || model.series().stream().anyMatch(series -> series.name().equalsIgnoreCase(covariate.name()));
            double[] values = inOrder.apply(
                    file.numbers(covariate.name()).filter(unused -> !taken).orElseThrow(covariate::unknown));
            if (Arrays.stream(values).allMatch(Double::isNaN)) {
                throw file.error(0, "the covariate " + covariate.name() + " has no value. Fill it in.");
            }
            covariates.put(covariate.name(), Arrays.stream(values).boxed().toList());
        }
        double[][] values = model.series().stream()
                .map(series -> inOrder.apply(file.numbers(series.name())
                        .orElseThrow(() -> lacking(file, series.name(), "Each key under observe must name one."))))
                .toArray(double[][]::new);
        Set<String> missing = missing(
                new Rows(sorted, Set.of(), covariates, 0),
                values,
                (row, problem) -> file.error(cells.get(order[row]).line(), problem));
        if (missing.size() == values.length * sorted.size()) {
            throw file.error(0, "nothing is observed after the start. Fill in the counts.");
        }
        return new Cases(new Rows(sorted, missing, covariates, 0), values);
    }

    private static int[] order(DataFile file, List<DataFile.Entry> cells, List<Optional<Moment>> times) {
        int undated = times.indexOf(Optional.<Moment>empty());
        if (undated >= 0) {
            throw file.error(cells.get(undated).line(), "this row has no time. Give it one, or remove it.");
        }
        int[] order = IntStream.range(0, times.size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> times.get(i).orElseThrow().value()))
                .mapToInt(i -> i)
                .toArray();
        for (int k = 1; k < order.length; k++) {
            if (times.get(order[k]).equals(times.get(order[k - 1]))) {
                throw file.error(
                        cells.get(order[k]).line(),
                        "the time " + cells.get(order[k]).text() + " is also on line "
                                + cells.get(order[k - 1]).line()
                                + ". Give each time one row, with a column for each series; if each row is a case, add line_list = { every = 1 }.");
            }
        }
        return order;
    }

    /** The cells that say nothing: empty ones, and those at the start that only repeat what the model says. All others must be possible. */
    private Set<String> missing(Rows rows, double[][] values, BiFunction<Integer, String, InputException> error) {
        Declaration model = program.declaration();
        Timeline timeline = new Timeline(model, layout, rows, 0);
        double[] unknown = new double[model.parameters().length];
        Arrays.fill(unknown, Double.NaN);
        Population atStart = new Population(program, unknown);
        atStart.enter(0, timeline.covariates(-1));
        Set<String> missing = new HashSet<>();
        for (int s = 0; s < values.length; s++) {
            Series series = model.series().get(s);
            for (int row = 0; row < values[s].length; row++) {
                double value = values[s][row];
                double time = rows.times().get(row).value() - timeline.start().value();
                String cell = series.name() + " is " + Place.show(value);
                double implied = time != 0
                        ? Double.NaN
                        : series.atStart() >= 0 ? atStart.slot(series.atStart()) : series.incidence() ? 0 : Double.NaN;
                if (Double.isNaN(value) || Noise.NONE.logKernel(value, implied, 0) == 0) {
                    missing.add(Rows.statistic(series.name(), row));
                } else if (time < 0 || (time == 0 && series.incidence())) {
                    throw error.apply(
                            row,
                            cell + ", but this row is not after the start, " + timeline.start()
                                    + ". Set start earlier, or empty the cell.");
                } else if (!Double.isNaN(implied)) {
                    throw error.apply(
                            row,
                            cell + " at the start, but the initial sizes make it " + Place.show(implied)
                                    + ". Correct one of them.");
                } else if (!series.noise().gives(value)) {
                    throw error.apply(
                            row,
                            cell + ", which " + series.noise().name().toLowerCase(Locale.ROOT)
                                    + " noise never gives. Correct or empty the cell, or choose other noise.");
                }
            }
        }
        return missing;
    }
}
