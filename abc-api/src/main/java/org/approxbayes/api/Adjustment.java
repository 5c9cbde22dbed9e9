package org.approxbayes.api;

/**
 * A regression of the quantities on the statistics. Its residuals, moved to the observation, are the posterior sample.
 * A cubic adjustment's {@link #fit} is {@code rows.leastSquares(Basis.polynomial(3))}.
 */
public interface Adjustment extends Extension {
    /**
     * How many coefficients a fit on this many statistics needs rows for, the intercept included. It orders the
     * candidates from simple to complex, and tells when a window is too small.
     */
    int coefficients(int statistics);

    /** Fits the conditional means. */
    Regression fit(Neighbourhood rows);

    /** Fits the log squared residuals for the heteroscedastic correction; by default linearly. */
    default Regression fitSpread(Neighbourhood logSquares) {
        return logSquares.leastSquares(Basis.polynomial(1));
    }

    /** Whether automatic selection tries this adjustment. A slow one should say no. */
    default boolean automatic() {
        return true;
    }
}
