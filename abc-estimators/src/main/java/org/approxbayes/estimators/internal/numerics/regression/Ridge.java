package org.approxbayes.estimators.internal.numerics.regression;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Regression;

/** Linear adjustment with the slopes shrunk. Each quantity gets the penalty with the least leave-one-out error. */
public final class Ridge implements Adjustment {
    /** From next to none to next to no slopes, in steps small enough that the error changes little between them. */
    private static final double[] PENALTIES = {1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100};

    @Override
    public String name() {
        return "ridge";
    }

    @Override
    public String description() {
        return "linear, shrunk for many or correlated statistics";
    }

    @Override
    public String citation() {
        return "Blum, Nunes, Prangle and Sisson (2013), Statistical Science 28: ridge adjustment";
    }

    /** Shrinkage lets it do with fewer rows than statistics. */
    @Override
    public int coefficients(int statistics) {
        return Math.min(statistics + 1, 10);
    }

    @Override
    public boolean automatic() {
        return false;
    }

    @Override
    public Regression fit(Neighbourhood window) {
        WindowRows rows = WindowRows.of(window);
        List<LinearFit> fits = Arrays.stream(PENALTIES)
                .mapToObj(penalty -> new LinearFit(rows, Basis.polynomial(1), penalty))
                .toList();
        return LinearFit.combined(fits, LinearFit.best(fits));
    }

    @Override
    public Regression fitSpread(Neighbourhood logSquares) {
        return fit(logSquares);
    }
}
