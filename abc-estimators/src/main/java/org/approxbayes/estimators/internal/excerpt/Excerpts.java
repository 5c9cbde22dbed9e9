package org.approxbayes.estimators.internal.excerpt;

import java.util.List;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.choice.ModelComparison;
import org.approxbayes.estimators.internal.method.learned.LearnedEstimator;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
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
        if (!(estimator instanceof LocalEstimator local) || local.method().options().weighting != null) {
            // The networks take no more rows from a table in memory.
            return estimator instanceof LearnedEstimator ? sample("") : sampleFor("This estimator");
        }
        Options options = local.method().options();
        boolean open = !options.windowFixed() && !distances && !local.byPaper();
        return around(
                new Need(
                        local.method(),
                        rows -> open
                                ? Math.min(Need.OPEN_WINDOW, Problem.count(options, rows))
                                : window(options, distances, rows),
                        open,
                        local.byPaper() && options.transform == null && options.scale != Scale.COVARIANCE),
                observations);
    }

    /** For model choice, by a {@code classifier} if one is named. */
    public Dataset forChoice(
            Method method, @Nullable Classifier classifier, List<Observation> observations, boolean distances) {
        Options options = method.options();
        if (ModelComparison.needsWholeTable(options, classifier)) {
            return sampleFor("This method");
        }
        boolean open = !options.windowFixed() && !distances;
        return around(
                new Need(method, rows -> open ? Need.OPEN_WINDOW : window(options, distances, rows), open, false),
                observations);
    }

    /** For a task that only a uniform sample can serve; {@code task} is its name in the warning. */
    public Dataset sampleFor(String task) {
        return sample(task + " needs all its rows in memory");
    }

    private static int window(Options options, boolean distances, int rows) {
        return options.radius != null
                ? 1
                : distances && !options.windowFixed() ? DistanceWindow.size(rows) : Problem.count(options, rows);
    }

    private int mostRows() {
        return room.excerptRows(Survey.width(table.pilot()));
    }

    private String memory(long excerptRows) {
        return "ABC_MEMORY=" + (Room.bytesFor(excerptRows, Survey.width(table.pilot())) * 5 / 4 / (1 << 30) + 1) + "g";
    }

    /** With a warning if there is a {@code reason}. */
    private Dataset sample(String reason) {
        Survey survey = new Survey(table, List.of(), name -> Transformations.IDENTITY, room);
        if (survey.rows() <= mostRows()) {
            return table.whole();
        }
        Dataset all = survey.excerpt(List.of(), 0);
        // The models of a sample keep their true numbers of rows, by which they are weighted.
        Dataset fair = all.table().labels() == null ? all.fair() : all;
        return reason.isEmpty()
                ? fair
                : fair.with(List.of(new Warning(
                        "table-sampled",
                        reason + ", so it got a uniform sample: " + Numbers.grouped(survey.sampleRows()) + " of "
                                + Numbers.grouped(survey.rows()) + " rows. To use all, give Java more ("
                                + memory(survey.rows())
                                + ").")));
    }

    private Dataset around(Need need, List<Observation> observations) {
        need.method().options().check(table.pilot().targetNames(), table.pilot().statistics(), Long.MAX_VALUE);
        Survey survey = new Survey(table, need.figures(table.pilot(), room), need::transformation, room);
        if (survey.rows() <= mostRows()) {
            return table.whole();
        }
        int most = Math.max(1, (mostRows() - survey.sampleRows()) / observations.size());
        int window = Math.min(need.window().applyAsInt(survey.rows()), need.open() ? most : Integer.MAX_VALUE);
        if (window > most) {
            throw new InputException((observations.size() == 1 ? "a window of " : observations.size() + " windows of ")
                    + Numbers.grouped(window)
                    + " rows would not fit in memory, which has room for " + Numbers.grouped(most)
                    + (observations.size() == 1 ? "" : " in each") + ". Take fewer with --accept, or give Java more ("
                    + memory(2L * window * observations.size() + survey.sampleRows()) + ").");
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
