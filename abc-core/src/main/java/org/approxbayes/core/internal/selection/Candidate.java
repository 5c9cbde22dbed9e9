package org.approxbayes.core.internal.selection;

import java.util.ArrayList;
import java.util.Arrays;
import org.approxbayes.core.internal.density.Gaussian;
import org.approxbayes.core.internal.regression.Link;
import java.util.List;
import org.approxbayes.core.internal.regression.LocalModel;
import org.approxbayes.core.internal.regression.ModalModel;
import org.approxbayes.core.internal.density.QuickDensity;
import org.approxbayes.core.internal.regression.Rows;
import org.approxbayes.api.Support;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.window.Window;

/**
 * A recipe on trial. The table's rows are split into three folds by their content, and a row's score is the log of the
 * posterior density at its true values, as the recipe predicts it from the other two folds.
 */
final class Candidate {
    private static final int FOLDS = 3;
    /** A larger window is thinned to about this many rows, by when the noise of the fit no longer matters. */
    private static final int MOST_ROWS = 2400;

    private static final double LEAST_INSIDE = 0.02;

    final Recipe recipe;
    /** For every row of the table. */
    final double[] squares;

    private final Problem problem;
    private final int[] targets;
    private final List<Predictor> predictors = new ArrayList<>();

    Candidate(Problem problem, Recipe recipe, double[] squares, int[] targets) {
        this.problem = problem;
        this.recipe = recipe;
        this.squares = squares;
        this.targets = targets;
    }

    private int fold(int row) { return (int) (FOLDS * problem.table().uniform(row, 1)); }

    /** Keeps heavy rows more surely than light ones, and raises the weights of those kept by chance. */
    private Window thinned() {
        Window window = recipe.window();
        double rate = Math.max(MOST_ROWS, 15.0 * recipe.adjustment().coefficients(recipe.space().dimension()) * recipe.modes().parts()) / Vectors.sum(window.weights());
        Window kept = window.subset(Vectors.where(window.size(), i -> problem.table().uniform(window.rows()[i], 2) < rate * window.weights()[i]));
        return new Window(kept.rows(), Vectors.map(kept.weights(), weight -> Math.max(weight, 1 / rate)), window.radius(), false);
    }

    private synchronized List<Predictor> predictors() {
        if (predictors.isEmpty()) {
            Window window = thinned();
            Rows rows = problem.rows(recipe.space(), window, recipe.links(), targets);
            int[] folds = Arrays.stream(window.rows()).map(this::fold).toArray();
            for (int f = 0; f < FOLDS; f++) {
                int held = f;
                int[] others = Vectors.where(folds.length, i -> folds[i] != held);
                int[] used = others.length < 2 ? Vectors.range(folds.length) : others;
                predictors.add(new Predictor(rows.subset(used), Vectors.gather(window.rows(), used)));
            }
        }
        return predictors;
    }

    double[] scores(int[] rows) {
        double[] scores = new double[rows.length];
        int[] folds = Arrays.stream(rows).map(this::fold).toArray();
        for (int f = 0; f < FOLDS; f++) {
            int held = f;
            int[] positions = Vectors.where(rows.length, i -> folds[i] == held);
            if (positions.length > 0) { Vectors.scatter(predictors().get(f).scores(Vectors.gather(rows, positions)), positions, scores); }
        }
        return scores;
    }

    /** One mode of the adjusted sample: a product of densities along its decorrelated axes. */
    private record Mode(double share, Gaussian shape, List<QuickDensity> axes) {
        static Mode of(double[][] values, double[] weights, double share) {
            Gaussian shape = Gaussian.fit(values, weights);
            double[] shares = Vectors.shares(weights);
            double size = Vectors.effectiveSize(weights);
            return new Mode(share, shape, Arrays.stream(shape.whiten(values)).map(z -> new QuickDensity(z, shares, size)).toList());
        }

        double[] logDensities(double[][] values) {
            double[][] z = shape.whiten(values);
            double[] logs = Vectors.filled(z[0].length, Math.log(share) - shape.logDeterminant());
            for (int j = 0; j < z.length; j++) { Vectors.addScaled(logs, 1, Vectors.map(Vectors.map(z[j], axes.get(j)::at), Math::log)); }
            return logs;
        }
    }

    /** The recipe as fitted to two folds. */
    private final class Predictor {
        private final ModalModel model;
        private final List<Mode> modes = new ArrayList<>();

        Predictor(Rows rows, int[] tableRows) {
            List<int[]> parts = recipe.modes().split(tableRows);
            model = new ModalModel(rows, parts, recipe.adjustment(), recipe.heteroscedastic());
            double[][] moved = model.move(rows, parts).values();
            for (int[] part : parts) {
                double[] weights = Vectors.gather(rows.weights(), part);
                double share = Math.max(Vectors.sum(weights) / Vectors.sum(rows.weights()), 0.5 / rows.size());
                modes.add(part.length <= targets.length + 1 ? Mode.of(moved, rows.weights(), share) : Mode.of(Vectors.gather(moved, part), weights, share));
            }
        }

        double[] scores(int[] tableRows) {
            Rows rows = problem.rows(recipe.space(), new Window(tableRows, new double[tableRows.length], 0, false), recipe.links(), targets);
            List<int[]> parts = recipe.modes().split(tableRows);
            LocalModel.Moved moved = model.move(rows, parts);
            double[] scores = new double[tableRows.length];
            for (int p = 0; p < parts.size(); p++) {
                int[] part = parts.get(p);
                Vectors.scatter(modes.get(p).logDensities(Vectors.gather(moved.values(), part)), part, scores);
                for (int t = 0; t < targets.length; t++) {
                    double[] column = modes.get(p).shape().colouring()[t];
                    double sd = Math.sqrt(Vectors.dot(column, column));
                    for (int i : part) { scores[i] += toOriginalScale(recipe.links().get(targets[t]), rows.responses()[t][i], moved.values()[t][i] - modes.get(p).shape().mean()[t], sd, moved.logStretch()[t][i]); }
                }
            }
            return scores;
        }

        /** The log Jacobian of the stretch and the link; without a link, also the gain from cutting off what falls outside the support. */
        private double toOriginalScale(Link link, double response, double deviation, double sd, double logStretch) {
            Support kept = link.kept();
            if (!link.isFlat()) { return logStretch + link.logSlopeAt(response); }
            if (kept == null || kept.equals(Support.REAL) || !recipe.adjusts()) { return logStretch; }
            double margin = kept.discrete() ? 0.5 : 0;
            double stretch = Math.exp(logStretch);
            double inside = normal((deviation + (kept.upper() + margin - response) * stretch) / sd) - normal((deviation + (kept.lower() - margin - response) * stretch) / sd);
            return logStretch - Math.log(Math.max(LEAST_INSIDE, inside));
        }
    }

    /** The normal distribution function to within 2e-4 (Page 1977). */
    private static double normal(double z) { return 1 / (1 + Math.exp(-z * (1.5976 + 0.070566 * z * z))); }
}
