package org.approxbayes.estimators.internal.excerpt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.approxbayes.api.Transformation;
import org.approxbayes.estimators.internal.check.Neighbours;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.TransformationSearch;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.window.Axis;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.MappedSpace;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.ScaledSpace;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Row;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** Seeks, in a large table, the rows of every window that a local method will ask for. */
final class Neighbourhoods {
    /** Squared distances this close may count as tied in a window. */
    private static final double ROUNDING = 1e-8;

    /** An entry in a search takes at most this small a part of a row's memory. */
    private static final int ENTRIES_PER_ROW = 4;

    private record Sought(Reach reach, int most, boolean window) {}

    private final Dataset provisional;

    private final int window;
    private final int most;

    private final List<NearRows> gatherers = new ArrayList<>();
    private final Map<Lowest, Sought> sought = new HashMap<>();
    private boolean begun;

    /**
     * @param provisional the sample, with scales that may be too small by the share {@code error}
     * @param most the rows that each observation may have
     */
    Neighbourhoods(
            Dataset provisional, Need need, List<Observation> observations, int most, double error, Workers workers) {
        this.provisional = provisional;

        this.window = requireNonNull(provisional.table().excerpt()).window();
        this.most = most;
        double slack = (1 + error) * (1 + error) * (1 + ROUNDING);
        Options options = need.method().options();
        Cloud cloud = new Cloud(provisional.table(), options.scale, workers);
        Cloud forChecks = options.scale == Scale.MAD ? cloud : new Cloud(provisional.table(), Scale.MAD, workers);
        for (Observation observation : observations) {
            Problem problem =
                    new Problem(cloud, observation.in(cloud.names()), List.of(), need.method(), 0, new HashSet<>());
            List<Transformation> fixed = problem.fixedTransformations();
            double radius = options.radius == null ? Double.NaN : options.radius * options.radius;
            Map<Space, Sought> spaces = new LinkedHashMap<>();
            int pool = Math.min(most, need.pool(window));
            spaces.put(
                    problem.space(fixed),
                    new Sought(new Reach(window, radius, pool, slack), need.open() ? pool : most, !need.open()));
            List<List<Transformation>> others = need.searches() ? others(problem, fixed) : List.of();
            for (List<Transformation> other : others) {
                int share = (int) Math.min(most, (long) ENTRIES_PER_ROW * most / others.size());
                spaces.put(
                        problem.space(other),
                        new Sought(
                                new Reach(window, radius, Math.min(share, Math.max(window, pool / 2)), slack),
                                share,
                                true));
            }
            seek(spaces, problem.observed());
            if (options.scale != Scale.MAD
                    || options.inverseBandwidth != null
                    || !fixed.stream().allMatch(Transformations::isIdentity)) {
                int count = Math.min(most, Neighbours.count(fixed.size()));
                seek(
                        Map.of(
                                forChecks.plain(problem.observed()),
                                new Sought(new Reach(count, Double.NaN, count, slack), count, false)),
                        problem.observed());
            }
        }
    }

    /** The other combinations of transformations, if the paper's recipe will try them all and there is room for their windows. */
    private List<List<Transformation>> others(Problem problem, List<Transformation> fixed) {
        return TransformationSearch.exhaustive(problem)
                .filter(all -> (long) all.size() * window <= most)
                .orElse(List.of())
                .stream()
                .filter(other -> !other.equals(fixed))
                .toList();
    }

    private void seek(Map<Space, Sought> spaces, double[] observed) {
        Table table = provisional.table();
        List<NearRows.Coordinate> coordinates = new ArrayList<>();
        List<NearRows.Search> searches = new ArrayList<>();
        spaces.forEach((space, own) -> {
            List<Axis> axes = space instanceof MappedSpace mapped ? mapped.axes() : ((ScaledSpace) space).axes();
            int[] used = new int[axes.size()];
            for (int j = 0; j < used.length; j++) {
                Axis axis = axes.get(j);
                NearRows.Coordinate coordinate = new NearRows.Coordinate(
                        Need.feature(table, table.statistics().indexOf(axis.name()), axis.transformation()),
                        axis.transformation().apply(observed[j]),
                        1 / axis.scale());
                if (!coordinates.contains(coordinate)) {
                    coordinates.add(coordinate);
                }
                used[j] = coordinates.indexOf(coordinate);
            }
            double[] sample = Vectors.gather(space.squaredDistances(), table.fairRows());
            Arrays.sort(sample);
            Lowest lowest = new Lowest(
                    own.reach(), own.most(), own.reach().bound(sample, sample.length / (double) table.wholeRows()));
            searches.add(
                    new NearRows.Search(used, space instanceof MappedSpace mapped ? mapped.matrix() : null, lowest));
            sought.put(lowest, own);
        });
        gatherers.add(new NearRows(coordinates, searches));
    }

    /** What the next pass must gather: at first all, and afterwards any for which the sample gave too tight a bound. */
    List<NearRows> next() {
        if (!begun) {
            begun = true;
            return List.copyOf(gatherers);
        }
        List<NearRows> again = new ArrayList<>();
        gatherers.replaceAll(own -> {
            if (own.searches().stream().allMatch(search -> complete(search.lowest()))) {
                return own;
            }
            again.add(new NearRows(
                    own.coordinates(),
                    own.searches().stream().map(this::unbounded).toList()));
            return again.get(again.size() - 1);
        });
        return again;
    }

    private Sought sought(Lowest lowest) {
        return requireNonNull(sought.get(lowest));
    }

    private NearRows.Search unbounded(NearRows.Search search) {
        Sought own = requireNonNull(sought.remove(search.lowest()));
        Lowest lowest = new Lowest(own.reach(), own.most(), Double.POSITIVE_INFINITY);
        sought.put(lowest, own);
        return search.with(lowest);
    }

    private boolean complete(Lowest lowest) {
        double wanted = Math.min(Double.MAX_VALUE, sought(lowest).reach().limit(lowest.keys()));
        return Math.min(wanted, lowest.cut()) <= lowest.bound();
    }

    private Stream<Lowest> all() {
        return gatherers.stream().flatMap(own -> own.searches().stream()).map(NearRows.Search::lowest);
    }

    List<Row> rows() {
        return all().flatMap(lowest -> lowest.rows().stream()).toList();
    }

    /** Whether a window that the user fixed has more rows than there was room for. */
    boolean thinned() {
        return all().anyMatch(lowest -> sought(lowest).window()
                && Double.isFinite(lowest.cut())
                && lowest.cut() <= sought(lowest).reach().edge(lowest.keys()));
    }
}
