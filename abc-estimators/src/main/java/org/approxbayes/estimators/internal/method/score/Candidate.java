package org.approxbayes.estimators.internal.method.score;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.Specification;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.density.QuickDensity;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.regression.ModalModel;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A specification on trial. The table's rows are split into three folds by their content, and a row's score is the log of the
 * posterior density at its true values, as the specification predicts it from the other two folds.
 */
final class Candidate {
    /** The fewest for which each fit sees most of the window; every fold costs a fit for every candidate. */
    private static final int FOLDS = 3;

    /** A rich fit keeps more: two folds then have ten rows for each coefficient. */
    private static final double THINNED_ROWS_PER_COEFFICIENT = 15;

    /** A larger window is thinned to about this many rows, by when the noise of the fit no longer matters. */
    private static final int MOST_ROWS = 2000;

    /** The score of a failed fit: finite, so that differences stay numbers, and below any real one. */
    private static final double HOPELESS = -1e6;
    /** Enough values to tell the share of a sample inside the support to 3 points. */
    private static final int EXTRACT = 250;
    /** A row is credited at most 20-fold for the cut, since a smaller share is mostly noise. */
    private static final double LEAST_INSIDE = 0.05;

    final Specification specification;
    final Distances distances;

    private final Problem problem;
    private final int[] targets;
    private final double[] uniforms;
    private final double windowSize;

    private @Nullable Candidate whole;
    /** A search's fits together take over 100 MB. They come out the same each time, so they give way when memory is short. */
    private SoftReference<@Nullable List<Predictor>> fitted = new SoftReference<>(null);

    Candidate(Problem problem, Specification specification, Distances distances, int[] targets) {
        this.problem = problem;
        this.specification = specification;
        this.distances = distances;
        this.uniforms = problem.cloud().uniforms();
        this.windowSize = Vectors.effectiveSize(specification.window().weights());
        this.targets = targets;
    }

    /** Thinning goes by the leading digits of a row's uniform number, and the fold by its last. */
    private int fold(int row) {
        return (int) ((long) (uniforms[row] * 0x1p52) % FOLDS);
    }

    /** Keeps heavy rows more surely than light ones, and raises the weights of those kept by chance. */
    private Window thinned() {
        Window window = specification.window();
        double rate = Math.max(
                        MOST_ROWS,
                        THINNED_ROWS_PER_COEFFICIENT
                                * specification
                                        .adjustment()
                                        .coefficients(specification.space().dimension())
                                * specification.modes().parts())
                / Vectors.sum(window.weights());
        Window kept = window.subset(
                Vectors.where(window.size(), i -> uniforms[window.rows()[i]] < rate * window.weights()[i]));
        // In order of their uniform numbers' middle digits, which neither thinning nor the folds use.
        kept = kept.subset(Vectors.order(Vectors.map(
                Vectors.gather(uniforms, kept.rows()), uniform -> uniform * 0x1p24 - Math.floor(uniform * 0x1p24))));
        return new Window(
                kept.rows(), Vectors.map(kept.weights(), weight -> Math.max(weight, 1 / rate)), window.radius(), false);
    }

    private synchronized List<Predictor> predictors() {
        List<Predictor> predictors = fitted.get();
        if (predictors == null) {
            predictors = new ArrayList<>();
            fitted = new SoftReference<>(predictors);
            Window window = thinned();
            WindowRows rows = problem.rows(specification.space(), window, specification.links(), targets);
            int[] folds = Arrays.stream(window.rows()).map(this::fold).toArray();
            try {
                for (int f = 0; f < FOLDS && window.size() > 0; f++) {
                    int held = f;
                    int[] others = Vectors.where(folds.length, i -> folds[i] != held);
                    int[] used = others.length < 2 ? Vectors.range(folds.length) : others;
                    predictors.add(new Predictor(rows.subset(used), Vectors.gather(window.rows(), used)));
                }
            } catch (InputException e) {
                // A candidate whose arithmetic breaks down simply loses. If it is chosen all the same, the real fit
                // says why.
                predictors.clear();
            }
        }
        return predictors;
    }

    /** The effective size of the sample that the specification would give, less the rows that it would adjust out of the support. */
    double effectiveSize() {
        return whole != null
                ? whole.effectiveSize()
                : Math.max(
                        1,
                        predictors().stream()
                                .limit(1)
                                .mapToDouble(first -> windowSize * first.inside)
                                .sum());
    }

    /** A single target bears its share of the optimism of summaries that were learned for all. */
    double optimism() {
        return whole != null
                ? whole.optimism() / whole.dimension()
                : specification.space().optimism();
    }

    /** One margin of this candidate's joint sample. */
    Candidate margin(int target) {
        Candidate margin = new Candidate(problem, specification, distances, new int[] {target});
        margin.whole = this;
        return margin;
    }

    int dimension() {
        return targets.length;
    }

    double[] scores(int[] rows) {
        double[] scores = Vectors.filled(rows.length, HOPELESS);
        int[] folds = Arrays.stream(rows).map(this::fold).toArray();
        List<Predictor> predictors = predictors();
        for (int f = 0; f < predictors.size(); f++) {
            int held = f;
            int[] positions = Vectors.where(rows.length, i -> folds[i] == held);
            if (positions.length > 0) {
                Vectors.scatter(predictors.get(f).scores(Vectors.gather(rows, positions)), positions, scores);
            }
        }
        return Vectors.map(scores, score -> Double.isFinite(score) ? score : HOPELESS);
    }

    /** One mode of the adjusted sample; {@code sorted} is an equally weighted, ascending extract of each target. */
    private record Mode(double share, Gaussian shape, QuickDensity density, double[][] sorted) {
        static Mode of(double[][] values, double[] weights, double share) {
            Gaussian shape = Gaussian.fit(values, weights);
            double[][] sorted = Vectors.gather(values, Vectors.resample(weights, EXTRACT, new RandomStream(0, 0)));
            Arrays.stream(sorted).forEach(Arrays::sort);
            return new Mode(share, shape, new QuickDensity(shape.whiten(values), weights), sorted);
        }

        double[] logDensities(double[][] values) {
            return Vectors.shifted(
                    density.logDensities(shape.whiten(values)), shape.logDeterminant() - Math.log(share), 1);
        }
    }

    /** The specification as fitted to two folds. */
    private final class Predictor {
        private final ModalModel model;
        private final double inside;
        private final List<Mode> modes = new ArrayList<>();

        Predictor(WindowRows rows, int[] tableRows) {
            List<int[]> parts = specification.modes().split(tableRows);
            model = new ModalModel(rows, parts, specification.adjustment(), specification.heteroscedastic());
            double[][] moved = model.move(rows, parts).values();
            double[] kept = Vectors.filled(rows.size(), 1);
            for (int t = 0; t < targets.length; t++) {
                Link link = specification.links().get(targets[t]);
                for (int i = 0; i < kept.length; i++) {
                    kept[i] = link.escapes(moved[t][i]) ? 0 : kept[i];
                }
            }
            inside = Vectors.mean(kept, rows.weights());
            for (int[] part : parts) {
                double[] weights = Vectors.gather(rows.weights(), part);
                double share = Math.max(Vectors.sum(weights) / Vectors.sum(rows.weights()), 0.5 / rows.size());
                modes.add(
                        part.length <= targets.length + 1
                                ? Mode.of(moved, rows.weights(), share)
                                : Mode.of(Vectors.gather(moved, part), weights, share));
            }
        }

        double[] scores(int[] tableRows) {
            WindowRows rows = problem.rows(
                    specification.space(),
                    new Window(tableRows, new double[tableRows.length], 0, false),
                    specification.links(),
                    targets);
            List<int[]> parts = specification.modes().split(tableRows);
            LocalModel.Moved moved = model.move(rows, parts);
            double[] scores = new double[tableRows.length];
            for (int p = 0; p < parts.size(); p++) {
                int[] part = parts.get(p);
                Vectors.scatter(modes.get(p).logDensities(Vectors.gather(moved.values(), part)), part, scores);
                for (int t = 0; t < targets.length; t++) {
                    for (int i : part) {
                        scores[i] += toOriginalScale(
                                specification.links().get(targets[t]),
                                rows.responses()[t][i],
                                moved.values()[t][i],
                                modes.get(p).sorted()[t],
                                moved.logStretch()[t][i]);
                    }
                }
            }
            return scores;
        }

        /** The log Jacobian of the stretch and the link; without a link, also the gain from cutting off what falls outside the support. */
        private double toOriginalScale(Link link, double response, double moved, double[] sample, double logStretch) {
            Support kept = link.kept();
            if (!link.isFlat()) {
                return logStretch + link.logSlopeAt(response);
            }
            if (kept == null || kept.equals(Support.REAL) || !specification.adjusts()) {
                return logStretch;
            }
            double margin = kept.discrete() ? 0.5 : 0;
            double stretch = Math.exp(logStretch);
            int count = Vectors.lowerBound(sample, moved + (kept.upper() + margin - response) * stretch)
                    - Vectors.lowerBound(sample, moved + (kept.lower() - margin - response) * stretch);
            return logStretch - Math.log(Math.max(LEAST_INSIDE, (count + 1.0) / (sample.length + 1)));
        }
    }
}
