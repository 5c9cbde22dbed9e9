package org.approxbayes.estimators.internal.numerics.window;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Workers;

/** Each statistic transformed, then scaled: a diagonal bandwidth matrix. */
public final class ScaledSpace implements Space {
    /** Rows whose sums stay in the cache while every column passes over them. */
    private static final int BLOCK = 1 << 12;

    private final Cloud cloud;
    private final List<Axis> axes;
    private final double[] centre;

    ScaledSpace(Cloud cloud, List<Axis> axes, double[] observed) {
        this.cloud = cloud;
        this.axes = axes;
        this.centre = IntStream.range(0, observed.length)
                .mapToDouble(j -> axes.get(j).transformation().apply(observed[j]))
                .toArray();
    }

    public List<Axis> axes() {
        return axes;
    }

    Cloud cloud() {
        return cloud;
    }

    @Override
    public int dimension() {
        return axes.size();
    }

    @Override
    public double[] squaredDistances() {
        double[] sums = new double[cloud.table().rows()];
        Workers workers = (long) sums.length * axes.size() > 2_000_000 ? cloud.workers() : Workers.SERIAL;
        workers.forEach((sums.length + BLOCK - 1) / BLOCK, block -> {
            for (int j = 0; j < centre.length; j++) {
                axes.get(j).addSquares(sums, block * BLOCK, Math.min(sums.length, (block + 1) * BLOCK), centre[j]);
            }
        });
        return sums;
    }

    @Override
    public double[][] coordinates(int[] rows) {
        double[][] coordinates = new double[axes.size()][rows.length];
        for (int j = 0; j < centre.length; j++) {
            Axis axis = axes.get(j);
            double factor = 1 / axis.scale();
            for (int i = 0; i < rows.length; i++) {
                coordinates[j][i] = (axis.at(rows[i]) - centre[j]) * factor;
            }
        }
        return coordinates;
    }

    @Override
    public Map<String, String> transformations() {
        Map<String, String> names = new LinkedHashMap<>();
        axes.forEach(axis -> names.put(axis.name(), axis.transformation().name()));
        return names;
    }
}
