package org.approxbayes.estimators.internal.numerics.algebra;

import java.util.ArrayList;
import java.util.List;
import org.approxbayes.support.internal.Vectors;

/** Minimises a smooth function by limited-memory BFGS with a backtracking line search. */
public final class Lbfgs {
    /** The usual number of corrections to keep; more seldom saves steps. */
    private static final int MEMORY = 10;

    /** A function that also writes its gradient into the array given. */
    @FunctionalInterface
    public interface Objective {
        double at(double[] point, double[] gradient);
    }

    private record Step(double[] move, double[] gradientChange, double curvature) {}

    private Lbfgs() {}

    public static double[] minimise(Objective objective, double[] start, int iterations) {
        double[] point = start;
        double[] gradient = new double[start.length];
        double value = objective.at(point, gradient);
        List<Step> history = new ArrayList<>();
        for (int iteration = 0; iteration < iterations; iteration++) {
            double[] direction = direction(gradient, history);
            double slope = Vectors.dot(direction, gradient);
            if (!(slope > 1e-13 * (1 + Math.abs(value)))) {
                break;
            }
            double[] next;
            double[] nextGradient = new double[start.length];
            double nextValue;
            double length = 2;
            do {
                length /= 2;
                next = point.clone();
                Vectors.addScaled(next, -length, direction);
                nextValue = objective.at(next, nextGradient);
                if (length < 1e-12) {
                    return point;
                }
            } while (!(nextValue <= value - 1e-4 * length * slope));
            double[] move = Vectors.minus(next, point);
            double[] change = Vectors.minus(nextGradient, gradient);
            if (Vectors.dot(move, change) > 0) {
                history.add(new Step(move, change, Vectors.dot(move, change)));
            }
            if (history.size() > MEMORY) {
                history.remove(0);
            }
            point = next;
            gradient = nextGradient;
            value = nextValue;
        }
        return point;
    }

    /** The two-loop recursion for the inverse Hessian times the gradient. */
    private static double[] direction(double[] gradient, List<Step> history) {
        if (history.isEmpty()) {
            return Vectors.shifted(gradient, 0, 1 / Math.max(1, Math.sqrt(Vectors.dot(gradient, gradient))));
        }
        double[] direction = gradient.clone();
        double[] alphas = new double[history.size()];
        for (int k = history.size() - 1; k >= 0; k--) {
            alphas[k] = Vectors.dot(history.get(k).move(), direction)
                    / history.get(k).curvature();
            Vectors.addScaled(direction, -alphas[k], history.get(k).gradientChange());
        }
        Step last = history.get(history.size() - 1);
        direction = Vectors.shifted(
                direction, 0, last.curvature() / Vectors.dot(last.gradientChange(), last.gradientChange()));
        for (int k = 0; k < history.size(); k++) {
            Step step = history.get(k);
            Vectors.addScaled(
                    direction,
                    alphas[k] - Vectors.dot(step.gradientChange(), direction) / step.curvature(),
                    step.move());
        }
        return direction;
    }
}
