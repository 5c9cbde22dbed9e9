package org.approxbayes.estimators.internal.method.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Support;
import org.approxbayes.api.Transformation;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.MappedSpace;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.ScaledSpace;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Excerpt;
import org.approxbayes.tables.internal.table.Table;

/**
 * One observation against one table.
 *
 * @param observed in the order of the cloud's statistics
 * @param links the scale of each target, as the user set it or as its support suggests
 * @param scale relates the cloud's table to the one that was given
 */
public record Problem(
        Cloud cloud,
        double[] observed,
        List<Link> links,
        RankScale scale,
        Method method,
        long seed,
        Set<Warning> warnings) {
    /** With fewer rows for each coefficient, a fit explains away much of the noise, and the posterior is too narrow. */
    public static final int COMFORTABLE = 5;

    /** The paper accepts 500 rows of 20,000. */
    private static final double PAPER_TOLERANCE = 0.025;
    /** A small table gets a larger share, up to the size below which a result warns of too few rows. */
    private static final int FEWEST_ACCEPTED = 50;

    /** On the cloud's table as it is. */
    public Problem(Cloud cloud, double[] observed, List<Link> links, Method method, long seed, Set<Warning> warnings) {
        this(cloud, observed, links, new RankScale(cloud.table(), false), method, seed, warnings);
    }

    public Workers workers() {
        return cloud.workers();
    }

    public Table table() {
        return cloud.table();
    }

    public Options options() {
        return method.options();
    }

    /** The same problem with a row of the table as the observation. */
    public Problem around(int row) {
        return new Problem(cloud, Vectors.row(cloud.columns(), row), links, scale, method, seed, warnings);
    }

    public int[] allTargets() {
        return Vectors.range(links.size());
    }

    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    /** The number of rows that the user asked for, or else the paper's. */
    public int count() {
        Excerpt excerpt = table().excerpt();
        return excerpt != null && !options().windowFixed() ? excerpt.window() : count(options(), table().wholeRows());
    }

    /** The same for a whole table of so many rows. */
    public static int count(Options options, int rows) {
        if (options.accept != null) {
            return Math.min(rows, options.accept);
        }
        int share = (int)
                Math.max(1, Math.ceil(rows * Objects.requireNonNullElse(options.tolerance, PAPER_TOLERANCE) - 1e-7));
        return options.tolerance != null ? share : Math.max(share, Math.min(FEWEST_ACCEPTED, (rows + 1) / 2));
    }

    public Window window(Space space, Kernel kernel) {
        return window(space.squaredDistances(), kernel, table()::weight);
    }

    public Window window(double[] squares, Kernel kernel, IntToDoubleFunction importance) {
        Double radius = options().radius;
        return radius != null
                ? Window.within(squares, radius, kernel, importance)
                : Window.nearest(squares, count(), kernel, importance);
    }

    /** Refuses a window without weight, and warns of one that ties have widened. */
    public Window checked(Window window) {
        if (window.weighty() == 0) {
            throw new InputException("no row of the table has any weight: "
                    + (options().radius != null
                            ? "none lies within the radius. Raise it, or use --accept."
                            : "the observation is so far from all of them that distances overflow. Check its units."));
        }
        if (window.widened()) {
            warn(
                    "tied-window",
                    "Nearly all accepted rows tie at the edge of the window, where they would weigh nothing, so the edge was moved out to the next distance.");
        }
        return window;
    }

    public boolean fixedTransformationsApply() {
        return Objects.requireNonNullElse(options().transform, Map.<String, Transformation>of()).entrySet().stream()
                .allMatch(fixed -> {
                    int j = cloud.names().indexOf(Names.resolve(table().statistics(), fixed.getKey(), "statistic"));
                    return j < 0 || cloud.axis(j, fixed.getValue()).usable(observed[j]);
                });
    }

    /** The transformations that the user fixed; identity for the rest. */
    public List<Transformation> fixedTransformations() {
        List<Transformation> chosen = new ArrayList<>(Collections.nCopies(observed.length, Transformations.IDENTITY));
        Objects.requireNonNullElse(options().transform, Map.<String, Transformation>of())
                .forEach((name, transformation) -> {
                    int j = cloud.names().indexOf(Names.resolve(table().statistics(), name, "statistic"));
                    if (j < 0) {
                        return;
                    }
                    if (!cloud.axis(j, transformation).usable(observed[j])) {
                        throw options()
                                .settings
                                .error(
                                        Options.TRANSFORM,
                                        transformation.name() + " does not apply to " + name
                                                + ", whose observed value is " + Numbers.show(observed[j])
                                                + " and whose least simulated value is "
                                                + Numbers.show(Vectors.min(cloud.columns()[j]))
                                                + ". Use another transformation, or auto.");
                    }
                    chosen.set(j, transformation);
                });
        return chosen;
    }

    /** The space of these transformations under the user's bandwidth matrix or scale. */
    public Space space(List<Transformation> transformations) {
        ScaledSpace scaled = cloud.space(transformations, observed);
        double[][] inverse = options().inverseBandwidth;
        if (inverse != null) {
            return MappedSpace.through(scaled, restricted(inverse));
        }
        return cloud.scale() == Scale.COVARIANCE ? MappedSpace.whitened(scaled) : scaled;
    }

    /** A duplicate's column of the matrix joins its twin's; a constant statistic's has nothing to act on. */
    private double[][] restricted(double[][] inverse) {
        double[][] kept = cloud.columns();
        return Arrays.stream(inverse)
                .map(row -> Arrays.stream(kept)
                        .mapToDouble(column -> IntStream.range(0, row.length)
                                .filter(j -> Arrays.equals(table().columns()[j], column))
                                .mapToDouble(j -> row[j])
                                .sum())
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The learned summaries of a space, for the rows of the window that they were learned from. */
    public Space summarised(Space base, Summariser summariser, Window training, int[] targets) {
        return new MappedSpace(
                base,
                summariser.fit(rows(base, training, links, targets)),
                summariser.name(),
                training.rows(),
                table().rows());
    }

    public WindowRows rows(Space space, Window window, List<Link> scales, int[] targets) {
        return new WindowRows(
                space.coordinates(window.rows()), responses(window.rows(), scales, targets), window.weights(), seed);
    }

    /** A whole number is spread evenly over the unit around it, so that it can be adjusted by fractions and rounded back. */
    public double[][] responses(int[] rows, List<Link> scales, int[] targets) {
        return Arrays.stream(targets)
                .mapToObj(q -> {
                    double[] values = Vectors.gather(table().targets().get(q).values(), rows);
                    Support kept = scales.get(q).kept();
                    if (kept != null && kept.discrete()) {
                        Arrays.setAll(values, i -> values[i] + table().uniform(rows[i], 100L + q) - 0.5);
                    }
                    return scales.get(q).forward(values);
                })
                .toArray(double[][]::new);
    }
}
