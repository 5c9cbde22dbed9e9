package org.approxbayes.estimators.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.results.internal.Calibration;
import org.approxbayes.results.internal.ValidationCase;
import org.approxbayes.results.internal.ValidationResult;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Runs the whole pipeline, scaling and selection included, with rows of the table as observations. Rows are held out
 * in groups, and with them any copy of them, so that none sees itself.
 */
public record Validator(PosteriorEstimator estimator, TrainingData data, boolean modes) {
    /** A group takes at most one row in this many from those that its members learn from. */
    private static final int THINNING = 20;

    /** As in five-fold cross-validation: each fit still sees at least 80% of the rows. */
    private static final int COSTLY_GROUPS = 5;

    /**
     * Comparing the estimators costs as much as 30 answers. It is done for this many cases, and any others follow the nearest of those.
     * A choice rests on the nearest 4% or more of the held-out rows, so this many regions cover most of a table.
     */
    private static final int CHOICES = 20;

    /** Without modes, which would take a density estimate for each case. */
    public Validator(PosteriorEstimator estimator, TrainingData data) {
        this(estimator, data, false);
    }

    /** With the rows of these numbers as the cases. */
    public ValidationResult validate(List<Integer> numbers) {
        Table table = data.table();
        Set<Integer> wanted = Set.copyOf(numbers);
        int[] rows = Vectors.where(table.rows(), row -> wanted.contains(table.number(row)));
        Set<Integer> absent = new TreeSet<>(wanted);
        Arrays.stream(rows).map(table::number).forEach(absent::remove);
        if (!absent.isEmpty()) {
            throw new InputException("row " + absent.iterator().next()
                    + " cannot be held out: the table lacks it, or it misses a value. List other rows.");
        }
        return validate(rows, false);
    }

    /** With {@code near}, the cases are the rows nearest to it; otherwise they are drawn from the whole table. */
    public ValidationResult validate(int cases, @Nullable Observation near) {
        Table table = data.table();
        if (cases > table.rows() || table.rows() < 4) {
            throw new InputException(
                    cases + " cases cannot be held out of " + table.rows() + " rows. Ask for fewer, or simulate more.");
        }
        return validate(pick(cases, near), near != null);
    }

    private ValidationResult validate(int[] rows, boolean near) {
        Table table = data.table();
        int cases = rows.length;
        int wanted = near ? THINNING : (int) Math.ceil((double) THINNING * cases / table.rows());
        int groups = Math.min(cases, estimator.costlyToFit() ? Math.min(wanted, COSTLY_GROUPS) : wanted);
        List<List<ValidationCase>> results = new ArrayList<>();
        for (int g = 0; g < groups; g++) {
            int group = g;
            int[] held = Vectors.gather(rows, Vectors.where(cases, i -> i % groups == group));
            Inference inference = new Inference(estimator, data.subset(others(held)));
            List<Function<Observation, List<Margin>>> answers = cases <= CHOICES || !estimator.costlyToFit()
                    ? Collections.nCopies(held.length, inference::margins)
                    : sharing(inference, held, Math.max(1, CHOICES / groups));
            results.addAll(data.workers().map(held.length, i -> trials(answers.get(i), held[i])));
        }
        results.sort(Comparator.comparingInt(trials -> trials.get(0).row()));
        List<Calibration> calibrations = IntStream.range(0, table.targets().size())
                .mapToObj(q -> new Calibration(
                        table.targetNames().get(q),
                        results.stream().map(trials -> trials.get(q)).toList()))
                .toList();
        return new ValidationResult(
                calibrations,
                table.statistics(),
                near,
                calibrations.stream()
                        .flatMap(each -> CalibrationTests.warning(each).stream())
                        .toList());
    }

    /** For each case, the estimator as it was chosen for the nearest of so many of them. */
    private List<Function<Observation, List<Margin>>> sharing(Inference inference, int[] held, int choices) {
        int[] centres = Vectors.gather(held, Vectors.spaced(held.length, choices));
        List<Function<Observation, List<Margin>>> chosen =
                data.workers().map(centres.length, c -> observing(centres[c], inference::marginsNear));
        Space space = data.cloud().plain(Vectors.row(data.columns(), centres[0]));
        double[][] places = space.coordinates(centres);
        return Arrays.stream(Vectors.transpose(space.coordinates(held)))
                .map(place ->
                        chosen.get(Vectors.argmax(Vectors.shifted(Vectors.squaredDistances(places, place), 0, -1))))
                .toList();
    }

    private <T> T observing(int row, Function<Observation, T> action) {
        Table table = data.table();
        try {
            return action.apply(Observation.of("", table.statistics(), Vectors.row(table.columns(), row)));
        } catch (InputException e) {
            throw e.at("with row " + table.number(row) + " as the observation");
        }
    }

    /** Weighted rows are drawn without replacement in proportion to their weights, by giving each an exponential key. */
    private int[] pick(int cases, @Nullable Observation near) {
        Table table = data.table();
        double[] keys = table.lots(data.seed());
        Arrays.setAll(keys, i -> -Math.log(keys[i]) / table.weight(i));
        int[] pool = Vectors.range(keys.length);
        if (near != null) {
            Cloud cloud = estimator instanceof LocalEstimator local
                    ? data.cloud(local.method().options().scale)
                    : data.cloud();
            pool = Window.nearest(
                            cloud.plain(near.in(cloud.names())).squaredDistances(),
                            table.weights() == null ? cases : 4 * cases,
                            Kernels.UNIFORM,
                            row -> 1)
                    .rows();
        }
        if (pool.length < cases) {
            throw new InputException(
                    "the observation is so far from the table that distances overflow. Check its units.");
        }
        return Vectors.gather(pool, Vectors.smallest(Vectors.gather(keys, pool), cases));
    }

    private int[] others(int[] held) {
        Table table = data.table();
        BitSet out = new BitSet();
        Arrays.stream(held).forEach(out::set);
        long[] prints =
                Arrays.stream(held).mapToLong(table::fingerprint).sorted().toArray();
        Set<Long> statistics = Arrays.stream(held)
                .mapToObj(row -> table.fingerprint(row) + table.statisticsFingerprint(row))
                .collect(Collectors.toSet());
        // On a grid or a point mass, an identical row is an independent simulation, and stays.
        IntPredicate copy = row -> Arrays.binarySearch(prints, table.fingerprint(row)) >= 0
                && !table.coarse(row)
                && statistics.contains(table.fingerprint(row) + table.statisticsFingerprint(row));
        return Vectors.where(table.rows(), row -> !out.get(row) && !copy.test(row));
    }

    private List<ValidationCase> trials(Function<Observation, List<Margin>> answer, int row) {
        Table table = data.table();
        List<Margin> margins = observing(row, answer);
        return IntStream.range(0, margins.size())
                .mapToObj(q -> judge(
                        table.number(row),
                        table.targets().get(q).values()[row],
                        margins.get(q),
                        table.uniform(row, -2L - q + (table.coarse(row) ? RandomStream.mix(table.number(row)) : 0))))
                .toList();
    }

    private ValidationCase judge(int row, double truth, Margin margin, double uniform) {
        WeightedSample sample = margin.smoothed().sample();
        return new ValidationCase(
                row,
                truth,
                margin.mean(),
                margin.quantile(0.5),
                modes ? margin.mode() : Double.NaN,
                sample.below(truth) + uniform * sample.mass(truth),
                ValidationCase.LEVELS.stream()
                        .map(level -> new double[] {margin.quantile((1 - level) / 2), margin.quantile((1 + level) / 2)})
                        .toArray(double[][]::new));
    }
}
