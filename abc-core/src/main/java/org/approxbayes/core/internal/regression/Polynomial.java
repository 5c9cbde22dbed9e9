package org.approxbayes.core.internal.regression;

import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Regression;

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
