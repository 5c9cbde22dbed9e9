package org.approxbayes.estimators.internal.numerics.regression;

import java.util.List;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Regression;
import org.approxbayes.estimators.internal.numerics.algebra.NestedFits;
import org.approxbayes.support.internal.Vectors;

/** The paper's local polynomials. */
public abstract class Polynomial implements Adjustment {

    private final String name;
    private final int degree;

    Polynomial(String name, int degree) {
        this.name = name;
        this.degree = degree;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return "local polynomial of degree " + degree;
    }

    @Override
    public int coefficients(int statistics) {
        return (int) Math.min(
                Integer.MAX_VALUE / 16,
                degree == 0 ? 1 : degree == 1 ? statistics + 1 : (statistics + 1L) * (statistics + 2) / 2);
    }

    @Override
    public Regression fit(Neighbourhood rows) {
        return rows.leastSquares(Basis.polynomial(degree));
    }

    /** Each adjustment's prediction at the origin, as {@code [adjustment][response]}. Polynomials share one factorisation. */
    public static double[][] atOrigin(List<Adjustment> adjustments, WindowRows rows) {
        int degree = 0;
        int[] sizes = new int[adjustments.size()];
        for (int a = 0; a < sizes.length; a++) {
            if (!(adjustments.get(a) instanceof Polynomial polynomial)) {
                return adjustments.stream()
                        .map(each -> Vectors.row(each.fit(rows).predict(rows.origin()), 0))
                        .toArray(double[][]::new);
            }
            degree = Math.max(degree, polynomial.degree);
            sizes[a] = polynomial.coefficients(rows.statistics().length);
        }
        return NestedFits.intercepts(
                Basis.polynomial(degree).terms(rows.statistics()), rows.responses(), rows.weights(), sizes);
    }

    public static final class None extends Polynomial {
        public None() {
            super("none", 0);
        }
    }

    public static final class Linear extends Polynomial {
        public Linear() {
            super("linear", 1);
        }

        @Override
        public String citation() {
            return "Beaumont, Zhang and Balding (2002), Genetics 162: linear adjustment";
        }
    }

    public static final class Quadratic extends Polynomial {
        public Quadratic() {
            super("quadratic", 2);
        }
    }
}
