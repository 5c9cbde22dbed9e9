package org.approxbayes.api;

import java.util.ArrayList;
import java.util.List;

/** The terms of a least-squares fit, without the intercept. */
@FunctionalInterface
public interface Basis {
    /** Maps {@code [statistic][row]} to {@code [term][row]}, row by row, leaving its argument as it is. */
    double[][] terms(double[][] statistics);

    /** All monomials of degree 1 to {@code degree}, cross terms included, lower degrees first. */
    static Basis polynomial(int degree) {
        return statistics -> {
            List<double[]> terms = new ArrayList<>();
            List<Integer> lastFactor = new ArrayList<>();
            for (int j = 0; j < statistics.length && degree > 0; j++) {
                terms.add(statistics[j]);
                lastFactor.add(j);
            }
            int from = 0;
            for (int power = 2; power <= degree; power++) {
                for (int to = terms.size(); from < to; from++) {
                    double[] lower = terms.get(from);
                    for (int j = lastFactor.get(from); j < statistics.length; j++) {
                        double[] factor = statistics[j];
                        double[] product = new double[lower.length];
                        for (int i = 0; i < product.length; i++) {
                            product[i] = lower[i] * factor[i];
                        }
                        terms.add(product);
                        lastFactor.add(j);
                    }
                }
            }
            return terms.toArray(double[][]::new);
        };
    }
}
