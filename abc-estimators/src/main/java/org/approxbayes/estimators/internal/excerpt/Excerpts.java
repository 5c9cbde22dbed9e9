package org.approxbayes.estimators.internal.excerpt;

import java.util.List;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.choice.ModelComparison;
import org.approxbayes.estimators.internal.method.forest.ForestEstimator;
import org.approxbayes.estimators.internal.method.learned.LearnedEstimator;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.window.DistanceWindow;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.LargeTable;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/** Reduces a table that is too large for memory to the rows that a task needs. */
public record Excerpts(LargeTable table, Room room, Workers workers) {
    /** With scales right to this share, the near rows are a few more than needed, and can be sought while those are made exact. */
    private static final double GOOD_ENOUGH = 0.005;

    /** For a posterior. {@code distances} is as in {@link Dataset}. */
    public Dataset forPosterior(PosteriorEstimator estimator, List<Observation> observations, boolean distances) {
        if (estimator instanceof LearnedEstimator) {
            // The networks take no more rows from a table in memory.
            return sample("", mostRows());
        }
        if (estimator instanceof ForestEstimator
                || (estimator instanceof LocalEstimator local && local.method().options().weighting != null)) {
            int trees = estimator instanceof LocalEstimator local
                    ? local.method().options().trees
                    : ((ForestEstimator) estimator).trees();
            // Each quantity has a forest, and another that checks it.
            return sample(
                    "A forest",
                    room.forestRows((long) trees * table.pilot().targets().size()));
        }
        if (!(estimator instanceof LocalEstimator local)) {
            return sampleFor("This estimator");
        }
        Options options = local.method().options();
        boolean open = !options.windowFixed() && !distances && !local.byPaper();
        int quadratic = new Polynomial.Quadratic()
                .coefficients(table.pilot().statistics().size());
        int usual = (int) Math.min(Need.OPEN_WINDOW, Math.max(room.termValues() / quadratic, Need.LEAST_OPEN_WINDOW));
        return around(
                new Need(
                        local.method(),
                        rows -> open ? Math.min(usual, Problem.count(options, rows)) : window(options, distances, rows),
                        open,
                        local.byPaper() && options.transform == null && options.scale != Scale.COVARIANCE),
                observations,
                mostRows());
    }

    /** For model choice, by a {@code classifier} if one is named. */
    public Dataset forChoice(
            Method method, @Nullable Classifier classifier, List<Observation> observations, boolean distances) {
        Options options = method.options();
        int most = ModelComparison.mayGrowForest(
                        options, classifier, table.pilot().statistics().size())
                ? room.forestRows(options.trees)
                : Integer.MAX_VALUE / 2;
        if (ModelComparison.needsWholeTable(options, classifier)) {
            return sample("This method", 2 * most);
        }
        boolean open = !options.windowFixed() && !distances;
        return around(
                new Need(method, rows -> open ? Need.OPEN_WINDOW : window(options, distances, rows), open, false),
                observations,
                Math.min(most, mostRows()));
    }

    /** For a task that only a uniform sample can serve; {@code task} is its name in the warning. */
    public Dataset sampleFor(String task) {
        return sample(task, mostRows());
    }

    private static int window(Options options, boolean distances, int rows) {
        return options.radius != null
                ? 1
                : distances && !options.windowFixed() ? DistanceWindow.size(rows) : Problem.count(options, rows);
    }

    private int mostRows() {
        return room.excerptRows(Survey.width(table.pilot()));
    }

    /** Java gives the heap a little less than it is told to. */
    private static String memory(long bytes) {
        return "ABC_MEMORY=" + (bytes * 9 / 8 / (1 << 30) + 1) + "g";
    }

    /** Of half as many as {@code most} rows, with a warning if a {@code task} is named. */
    private Dataset sample(String task, int most) {
        int allowed = Math.min(most, mostRows());
        Survey survey = new Survey(table, List.of(), name -> Transformations.IDENTITY, room, allowed);
        if (survey.rows() <= allowed / 2) {
            return table.whole();
        }
        Dataset all = survey.excerpt(List.of(), 0);
        // The models of a sample keep their true numbers of rows, by which they are weighted.
        Dataset fair = all.table().labels() == null ? all.fair() : all;
        return task.isEmpty()
                ? fair
                : fair.with(List.of(new Warning(
                        "table-sampled",
                        task + " needs all its rows in memory, so it got a uniform sample: "
                                + Numbers.grouped(survey.sampleRows()) + " of "
                                + Numbers.grouped(survey.rows()) + " rows. To use all, give Java more (at least "
                                + memory(Room.bytesForTable(survey.rows(), Survey.width(table.pilot())))
                                + ").")));
    }

    private Dataset around(Need need, List<Observation> observations, int mostRows) {
        need.method().options().check(table.pilot().targetNames(), table.pilot().statistics(), Long.MAX_VALUE);
        Survey survey = new Survey(table, need.figures(table.pilot(), room), need::transformation, room, mostRows);
        if (survey.rows() <= mostRows) {
            return table.whole();
        }
        int most = Math.max(1, (mostRows - survey.sampleRows()) / observations.size());
        int window = Math.min(need.window().applyAsInt(survey.rows()), need.open() ? most : Integer.MAX_VALUE);
        if (window > most) {
            throw new InputException((observations.size() == 1 ? "a window of " : observations.size() + " windows of ")
                    + Numbers.grouped(window)
                    + " rows would not fit in memory, which has room for " + Numbers.grouped(most)
                    + (observations.size() == 1 ? "" : " in each") + ". Take fewer with --accept, or give Java more ("
                    + memory(Room.bytesFor(
                            2L * window * observations.size() + survey.sampleRows(), Survey.width(table.pilot())))
                    + ").");
        }
        // A method that chooses its window sees every near row, so those must not depend on how the table is split.
        while (!(survey.error() <= (need.open() ? 0 : GOOD_ENOUGH))) {
            survey.pass(List.of());
        }
        Neighbourhoods near = new Neighbourhoods(
                survey.excerpt(List.of(), window), need, observations, most, survey.error(), workers);
        for (boolean more = true; more; ) {
            more = survey.pass(near.next());
        }
        return survey.excerpt(near.rows(), window)
                .with(
                        !near.thinned()
                                ? List.of()
                                : List.of(
                                        new Warning(
                                                "window-thinned",
                                                "The window has more rows than memory has room for, so only the nearest "
                                                        + Numbers.grouped(most)
                                                        + " were kept, and of rows that tie, some at random. To keep all, give Java more (ABC_MEMORY).")));
    }
}
