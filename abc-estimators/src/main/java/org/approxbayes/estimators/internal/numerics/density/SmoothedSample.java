package org.approxbayes.estimators.internal.numerics.density;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Support;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.results.internal.Density;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.jspecify.annotations.Nullable;

/** The density, mode and Monte Carlo errors of a sample, worked out on the unbounded scale so that no mass leaves the support. */
public final class SmoothedSample implements Density {
    /** Whole numbers that span at most this many values get probabilities instead of a density. */
    private static final int FEW_VALUES = 60;

    /** Points of a drawn density: about one for each pixel of a figure. */
    private static final int GRID = 256;

    private final WeightedSample sample;
    private final Support support;
    private final Link link;
    private final WeightedSample linked;
    private final boolean atomic;
    private @Nullable KernelDensity kernel;
    private final double[] shifts;
    private final double[] atoms;

    /** The probability that is not on an atom. The density and {@link #linked} are of that part alone. */
    private final double spread;

    /** {@code shifts} are each row's effect on the location of the sample, on the scale of {@code adjustedOn}. */
    public SmoothedSample(
            double[] values, double[] weights, Support declared, Atoms known, double[] shifts, Link adjustedOn) {
        boolean inside =
                IntStream.range(0, values.length).allMatch(i -> weights[i] == 0 || declared.contains(values[i]));
        support = inside ? declared : Support.REAL;
        sample = new WeightedSample(values, weights, support.discrete() || !known.isEmpty());
        link = Link.inside(support, sample.values);
        double[] off = IntStream.range(0, values.length)
                .mapToDouble(i -> known.contains(values[i]) ? 0 : weights[i])
                .toArray();
        linked = new WeightedSample(link.forward(values), Vectors.sum(off) > 0 ? off : weights, false);
        atomic = Vectors.sum(off) == 0
                || !(linked.spread() > 0)
                || (support.discrete() && sample.max() - sample.min() <= FEW_VALUES);
        spread = atomic ? 0 : Vectors.sum(off) / Vectors.sum(weights);
        atoms = DoubleStream.concat(
                        Arrays.stream(known.values()),
                        Arrays.stream(atomic && support.discrete() ? sample.values : new double[0]))
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .toArray();
        double median = sample.quantile(0.5);
        this.shifts = Vectors.shifted(shifts, 0, link.slope(median) / adjustedOn.slope(median));
    }

    @Override
    public SortedMap<Double, Double> pointMasses() {
        SortedMap<Double, Double> masses = new TreeMap<>();
        Arrays.stream(atoms).forEach(value -> masses.put(value, sample.mass(value)));
        return masses;
    }

    /** See {@link Marginal#highestDensity}. */
    public List<double[]> highestDensity(double level) {
        if (!(level > 0 && level < 1)) {
            throw new IllegalArgumentException("a level must lie between 0 and 1, not " + level);
        }
        SortedMap<Double, Double> masses = pointMasses();
        if (atomic) {
            Arrays.stream(sample.values).forEach(value -> masses.put(value + 0.0, sample.mass(value)));
            return DensestRegion.ofValues(masses, level, support.discrete());
        }
        int[] off = Vectors.where(sample.values.length, i -> !masses.containsKey(sample.values[i] + 0.0));
        double[] grid = grid();
        return DensestRegion.of(
                masses,
                new WeightedSample(
                        Vectors.gather(sample.values, off), Vectors.gather(sample.shares, off), support.discrete()),
                DensestRegion.valleys(grid, Vectors.map(grid, this::density), this::densityError),
                support,
                level);
    }

    public WeightedSample sample() {
        return sample;
    }

    @Override
    public double quantile(double p) {
        return sample.quantile(p);
    }

    @Override
    public boolean atomic() {
        return atomic;
    }

    /** Validation needs only quantiles, so the density waits until it is asked for. */
    private synchronized KernelDensity smooth() {
        if (kernel == null) {
            kernel = KernelDensity.of(linked);
        }
        return kernel;
    }

    @Override
    public double density(double x) {
        if (atomic) {
            return sample.mass(x);
        }
        return within(x) ? smooth().at(link.forward(x)) * link.slope(x) * spread : 0;
    }

    public double densityError(double x) {
        if (atomic) {
            return Math.sqrt(Math.max(0, sample.mass(x) * (1 - sample.mass(x))) / sample.effectiveSize());
        }
        return within(x) ? smooth().error(link.forward(x), shifts) * link.slope(x) * spread : 0;
    }

    private boolean within(double x) {
        return x >= support.lower() && x <= support.upper() && x > link.lower() && x < link.upper();
    }

    /** Where to evaluate the density to draw it: evenly on the unbounded scale, and again where the mass is. */
    @Override
    public double[] grid() {
        if (atomic) {
            return Arrays.stream(sample.values).distinct().toArray();
        }
        double from = linked.quantile(0.0005) - 3 * smooth().bandwidth();
        double to = linked.quantile(0.9995) + 3 * smooth().bandwidth();
        DoubleStream even = IntStream.rangeClosed(0, GRID).mapToDouble(i -> from + (to - from) * i / GRID);
        DoubleStream dense = (to - from) / GRID < smooth().bandwidth()
                ? DoubleStream.empty()
                : IntStream.range(1, GRID).mapToDouble(i -> linked.quantile(i / (double) GRID));
        return DoubleStream.concat(even, dense)
                .map(link::inverse)
                .filter(this::within)
                .sorted()
                .distinct()
                .toArray();
    }

    /**
     * A point mass that outweighs all that is spread out, or else the peak of the density. That is sought between the 0.5% and
     * 99.5% quantiles: beyond them the link's slope can blow one row up into a spike.
     */
    public double mode() {
        double[] masses = Vectors.map(atoms, sample::mass);
        if (!atomic && atoms.length > 0 && Vectors.max(masses) >= spread) {
            return atoms[Vectors.argmax(masses)];
        }
        double low = sample.quantile(0.005);
        double high = sample.quantile(0.995);
        double[] grid = DoubleStream.concat(
                        Arrays.stream(grid()).filter(x -> x >= low && x <= high), DoubleStream.of(low, high))
                .sorted()
                .toArray();
        int best = Vectors.order(Vectors.map(grid, x -> -density(x)))[0];
        if (atomic) {
            return grid[best];
        }
        double left = grid[Math.max(0, best - 1)];
        double right = grid[Math.min(grid.length - 1, best + 1)];
        double[] fine = IntStream.rangeClosed(0, 32)
                .mapToDouble(i -> left + (right - left) * i / 32)
                .toArray();
        double mode = fine[Vectors.order(Vectors.map(fine, x -> -density(x)))[0]];
        return support.discrete() ? Math.rint(mode) : mode;
    }

    /** Each row's influence is its pull on the distribution function over the density, plus its shift of the sample. */
    public double quantileError(double p) {
        if (atomic || spread < 1) {
            double wobble = Math.sqrt(p * (1 - p) / sample.effectiveSize());
            return (sample.quantile(Math.min(1, p + wobble)) - sample.quantile(Math.max(0, p - wobble))) / 2;
        }
        double y = linked.quantile(p);
        // The slope of the quantile function over two standard errors (Woodruff 1952) holds up in sparse tails.
        double reach = Math.max(2 * Math.sqrt(p * (1 - p) / sample.effectiveSize()), 1e-9);
        double from = Math.max(p / 4, p - reach);
        double to = Math.min(1 - (1 - p) / 4, p + reach);
        double sparsity = to > from ? (linked.quantile(to) - linked.quantile(from)) / (to - from) : 0;
        double variance = 0;
        for (int i = 0; i < linked.values.length; i++) {
            double influence =
                    linked.shares[i] * (p - (linked.values[i] <= y ? 1 : 0)) * sparsity + shifts[linked.positions[i]];
            variance += influence * influence;
        }
        return (link.inverse(y + Math.sqrt(variance)) - link.inverse(y - Math.sqrt(variance))) / 2;
    }
}
