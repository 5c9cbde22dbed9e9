package org.approxbayes.estimators.internal.numerics.window;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** The image of another space under a map: a full bandwidth matrix, or learned summaries. */
public final class MappedSpace implements Space {
    /** Rows mapped at a time, so that a summariser's terms stay in the cache. */
    private static final int BLOCK = 1 << 11;
    /** Up to here the coordinates are cached, at a few megabytes for each space. */
    private static final int KEPT_ROWS = 50_000;
    /** A direction with less than this share of the largest variance is an exact relation between statistics. */
    private static final double FLAT = 1e-10;

    private final Space base;
    private final Summariser.Projection map;
    private final String summaries;
    private final int[] domain;
    private final int tableRows;
    private final double[] origin;
    /** The coordinates of the domain, if it is small. */
    private double @Nullable [][] kept;
    /** One more than each row's position in the domain, and 0 for a row outside it. */
    private int[] slots = new int[0];

    /** Only the rows of {@code domain} have a place here: a map learned near the observation means nothing far away. */
    public MappedSpace(Space base, Summariser.Projection map, String summaries, int[] domain, int tableRows) {
        this.base = base;
        this.map = map;
        this.summaries = summaries;
        this.domain = domain;
        this.tableRows = tableRows;
        this.origin = Vectors.row(map.apply(new double[base.dimension()][1]), 0);
        if (domain.length <= KEPT_ROWS) {
            double[][] all = new double[origin.length][domain.length];
            for (int from = 0; from < domain.length; from += BLOCK) {
                double[][] block = compute(Arrays.copyOfRange(domain, from, Math.min(domain.length, from + BLOCK)));
                for (int j = 0; j < all.length; j++) {
                    System.arraycopy(block[j], 0, all[j], from, block[j].length);
                }
            }
            kept = all;
            slots = new int[domain.length == 0 ? 0 : domain[domain.length - 1] + 1];
            IntStream.range(0, domain.length).forEach(i -> slots[domain[i]] = i + 1);
        }
    }

    /** Mahalanobis distance under the covariance of the whole table. Directions without variance are left out. */
    public static Space whitened(ScaledSpace base) {
        int[] domain = finiteRows(base);
        double[][] whitening = Matrices.eigen(known(base).orElseGet(() -> covariance(base, domain)))
                .whitening(FLAT);
        return new MappedSpace(
                base,
                x -> Matrices.times(whitening, x),
                "none",
                domain,
                base.cloud().table().rows());
    }

    /** Under which an excerpt knows a covariance of the whole table. Each of the two is a statistic and its transformation. */
    public static List<String> covarianceKey(List<String> one, List<String> other) {
        return Stream.of(List.of("covariance"), one, other)
                .flatMap(List::stream)
                .toList();
    }

    private static Optional<double[][]> known(ScaledSpace base) {
        Function<Axis, List<String>> name =
                axis -> List.of(axis.name(), axis.transformation().name());
        return Optional.of(base.axes().stream()
                        .map(a -> base.axes().stream()
                                .mapToDouble(b -> base.cloud()
                                                .table()
                                                .known(covarianceKey(name.apply(a), name.apply(b)))
                                                .orElse(Double.NaN)
                                        / a.scale()
                                        / b.scale())
                                .toArray())
                        .toArray(double[][]::new))
                .filter(matrix -> Arrays.stream(matrix).allMatch(row -> Double.isFinite(Vectors.sum(row))));
    }

    private static double[][] covariance(ScaledSpace base, int[] domain) {
        int[] finite = base.cloud().table().excerpt() == null
                ? domain
                : Arrays.stream(base.cloud().table().fairRows())
                        .filter(row -> Arrays.binarySearch(domain, row) >= 0)
                        .toArray();
        int d = base.dimension();
        double[] mean = new double[d];
        double[][] covariance = new double[d][d];
        forBlocks(base, finite, (rows, x) -> Arrays.setAll(mean, j -> mean[j] + Vectors.sum(x[j]) / finite.length));
        forBlocks(base, finite, (rows, x) -> {
            Arrays.setAll(x, j -> Vectors.shifted(x[j], mean[j], 1));
            double[][] gram = Matrices.gram(x);
            IntStream.range(0, d)
                    .forEach(j -> Vectors.addScaled(covariance[j], 1.0 / Math.max(1, finite.length - 1), gram[j]));
        });
        return covariance;
    }

    /** The length of {@code inverse} (s - observed), where {@code inverse} has a column for each of the base's axes. */
    public static Space through(ScaledSpace base, double[][] inverse) {
        double[] scales = base.axes().stream().mapToDouble(Axis::scale).toArray();
        double[][] matrix =
                Arrays.stream(inverse).map(row -> Vectors.times(row, scales)).toArray(double[][]::new);
        return new MappedSpace(
                base,
                x -> Matrices.times(matrix, x),
                "none",
                finiteRows(base),
                base.cloud().table().rows());
    }

    /** Of a space that was {@link #whitened}, or made {@link #through} a matrix. */
    public List<Axis> axes() {
        return ((ScaledSpace) base).axes();
    }

    /** What such a space multiplies the coordinates of those axes by. */
    public double[][] matrix() {
        double[][] identity = new double[base.dimension()][base.dimension()];
        IntStream.range(0, identity.length).forEach(j -> identity[j][j] = 1);
        return map.apply(identity);
    }

    public static int[] finiteRows(Space space) {
        double[] distances = space.squaredDistances();
        return Vectors.where(distances.length, i -> Double.isFinite(distances[i]));
    }

    private static void forBlocks(Space space, int[] rows, BiConsumer<int[], double[][]> action) {
        for (int from = 0; from < rows.length; from += BLOCK) {
            int[] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + BLOCK));
            action.accept(block, space.coordinates(block));
        }
    }

    @Override
    public int dimension() {
        return origin.length;
    }

    @Override
    public double[] squaredDistances() {
        double[] sums = Vectors.filled(tableRows, Double.POSITIVE_INFINITY);
        forBlocks(this, domain, (rows, x) -> {
            double[] squares = new double[rows.length];
            for (double[] coordinate : x) {
                Vectors.addScaled(squares, 1, Vectors.times(coordinate, coordinate));
            }
            for (int i = 0; i < rows.length; i++) {
                sums[rows[i]] = Double.isNaN(squares[i]) ? Double.POSITIVE_INFINITY : squares[i];
            }
        });
        return sums;
    }

    @Override
    public double[][] coordinates(int[] rows) {
        int[] positions = new int[rows.length];
        for (int i = 0; i < rows.length && kept != null; i++) {
            positions[i] = rows[i] < slots.length ? slots[rows[i]] - 1 : -1;
            if (positions[i] < 0) {
                return compute(rows);
            }
        }
        return kept == null ? compute(rows) : Vectors.gather(kept, positions);
    }

    private double[][] compute(int[] rows) {
        double[][] mapped = map.apply(base.coordinates(rows));
        return IntStream.range(0, origin.length)
                .mapToObj(j -> Vectors.shifted(mapped[j], origin[j], 1))
                .toArray(double[][]::new);
    }

    @Override
    public Map<String, String> transformations() {
        return base.transformations();
    }

    @Override
    public double optimism() {
        return map.optimism();
    }

    @Override
    public String summaries() {
        return summaries;
    }

    @Override
    public List<String> ranking() {
        List<String> names = List.copyOf(base.transformations().keySet());
        return names.size() == base.dimension()
                ? map.ranking().stream().map(names::get).toList()
                : List.of();
    }
}
