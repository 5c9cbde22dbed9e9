package org.approxbayes.estimators.internal.excerpt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Transformation;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.TransformationSearch;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.support.internal.Names;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Table;

/**
 * What a local method needs of a large table.
 *
 * @param window the rows in its window, given those of the table
 * @param open whether the window is chosen from the data, so that this is only a usual size
 * @param searches whether transformations are chosen by the paper's recipe
 */
record Need(Method method, IntUnaryOperator window, boolean open, boolean searches) {
    /** The checks move a window among four times its rows, and at least this many, of which they hold out a few hundred. */
    private static final int LEAST_POOL = 20_000;

    private static final int POOL_FACTOR = 4;
    private static final int HELD_OUT = 200;

    /** The largest window that is not thinned when it is scored. */
    static final int OPEN_WINDOW = 12_500;

    /** The paper's own. Where it is too small for a quadratic fit, that is not tried. */
    static final int LEAST_OPEN_WINDOW = 500;

    /** The rows near the observation that the method and its checks look at. */
    int pool(int usualRows) {
        int rows = open ? OPEN_WINDOW : usualRows;
        return (int) Math.min(Integer.MAX_VALUE, Math.max(LEAST_POOL, (long) POOL_FACTOR * rows) + HELD_OUT);
    }

    static Feature feature(Table table, int statistic, Transformation transformation) {
        return new Feature(
                table.targets().size() + statistic,
                Transformations.isIdentity(transformation) ? "" : transformation.name());
    }

    Transformation transformation(String name) {
        return method.extensions().get(Transformation.class, name);
    }

    private Transformation fixed(Table pilot, int statistic) {
        Map<String, Transformation> named = Objects.requireNonNullElse(method.options().transform, Map.of());
        return named.entrySet().stream()
                .filter(entry -> Names.find(pilot.statistics(), entry.getKey()) == statistic)
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(Transformations.IDENTITY);
    }

    /** For each statistic, the transformations under which its scale must be exact. */
    private List<List<Transformation>> transformations(Table pilot) {
        List<List<Transformation>> offers = Arrays.stream(pilot.columns())
                .map(column -> Stream.concat(
                                Stream.of(Transformations.IDENTITY),
                                method.extensions().all(Transformation.class).stream()
                                        .filter(t -> searches
                                                && !Transformations.isIdentity(t)
                                                && Arrays.stream(column).noneMatch(x -> Double.isNaN(t.apply(x)))))
                        .toList())
                .toList();
        return IntStream.range(0, offers.size())
                .mapToObj(j -> searches && TransformationSearch.exhaustible(offers)
                        ? offers.get(j)
                        : Stream.of(Transformations.IDENTITY, fixed(pilot, j))
                                .distinct()
                                .toList())
                .toList();
    }

    /** What must be known of the whole table for the answer to be the one that it would give in memory. */
    List<Figure> figures(Table pilot, Room room) {
        Scale scale = method.options().scale;
        List<List<Transformation>> transformations = transformations(pilot);
        OrderStatistics.Allowance allowance = Survey.allowance(
                room,
                pilot.targets().size()
                        + transformations.stream().mapToInt(List::size).sum());
        List<Figure> figures = new ArrayList<>();
        for (int j = 0; j < transformations.size(); j++) {
            String name = pilot.statistics().get(j);
            for (Transformation each : transformations.get(j)) {
                // The checks scale by the MAD, whatever the estimator does.
                for (Scale kind : Transformations.isIdentity(each) ? EnumSet.of(scale, Scale.MAD) : EnumSet.of(scale)) {
                    figures.add(
                            new WholeScale(Cloud.scaleKey(kind, name, each), feature(pilot, j, each), kind, allowance));
                }
            }
        }
        if (scale == Scale.COVARIANCE) {
            figures.add(new WholeCovariance(
                    IntStream.range(0, transformations.size())
                            .mapToObj(j -> List.of(
                                    pilot.statistics().get(j), fixed(pilot, j).name()))
                            .toList(),
                    IntStream.range(0, transformations.size())
                            .mapToObj(j -> feature(pilot, j, fixed(pilot, j)))
                            .toList()));
        }
        for (int q = 0; q < pilot.targets().size() && pilot.weights() == null; q++) {
            figures.add(new WholeQuantiles(pilot.targetNames().get(q), new Feature(q, ""), allowance));
        }
        return figures;
    }
}
