package org.approxbayes.estimators.internal.method.local;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;

/**
 * Takes rows out of a window that are absurdly far beside the rest, as a code such as 1e30 makes them. One such row would settle
 * a slope or a variance alone. Leaving rows out by their statistics does not bias a posterior.
 */
public final class FarRows {
    /** A row this many times further than most has more leverage than a million of them together. */
    private static final double FAR = 1000;

    private FarRows() {}

    static Decision.All leftOut(Decision.All decisions) {
        Map<Specification, Specification> trimmed = new HashMap<>();
        UnaryOperator<Specification> once = given -> trimmed.computeIfAbsent(given, FarRows::leftOut);
        return new Decision.All(
                decisions.each().stream()
                        .map(each -> new Decision(once.apply(each.specification()), each.reason(), each.evidence()))
                        .toList(),
                once.apply(decisions.shared()),
                decisions.recipe(),
                decisions.jointly());
    }

    private static Specification leftOut(Specification given) {
        Window near = given.adjusts() ? leftOut(given.window(), given.space()::squaredDistances) : given.window();
        return near.equals(given.window())
                ? given
                : new Specification(
                        given.space(), near, given.adjustment(), given.heteroscedastic(), given.links(), given.modes());
    }

    /** {@code distances} gives the squares for all rows of the table. */
    public static Window leftOut(Window window, Supplier<double[]> distances) {
        // The scales make a unit the usual distance between rows, so no smaller window can hold such a row.
        if (window.radius() < FAR) {
            return window;
        }
        double[] squares = Vectors.gather(distances.get(), window.rows());
        double limit = limit(squares);
        int[] near = Vectors.where(squares.length, i -> squares[i] <= limit);
        return near.length == squares.length ? window : window.subset(near);
    }

    /** The squared distance beyond which one of these rows is far. */
    static double limit(double[] squares) {
        return FAR * FAR * Math.max(1, squares.length == 0 ? 0 : Vectors.median(squares.clone()));
    }
}
