package org.approxbayes.estimators.internal.numerics.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.algebra.Standardiser;
import org.approxbayes.support.internal.Vectors;

/**
 * Forward selection of statistics by BIC, in a regression of the quantities on the statistics and their squares. Those
 * left out are ranked by what each would tell alone, so a redundant statistic comes before a useless one.
 */
public final class Subset implements Summariser {
    /** The statistics to keep, ascending, and all of them in order of use. */
    record Selection(int[] kept, List<Integer> ranking) implements Projection {
        @Override
        public double[][] apply(double[][] statistics) {
            return Vectors.pick(statistics, kept);
        }
    }

    @Override
    public String name() {
        return "subset";
    }

    @Override
    public String description() {
        return "the statistics that forward selection keeps";
    }

    @Override
    public Projection fit(Neighbourhood rows) {
        return select(rows);
    }

    static Selection select(Neighbourhood rows) {
        int d = rows.statistics().length;
        double[] weights = rows.weights();
        double[][] columns = Stream.concat(
                        Arrays.stream(Features.withSquares(
                                Standardiser.of(rows.statistics(), weights).apply(rows.statistics()))),
                        Arrays.stream(rows.responses()))
                .toArray(double[][]::new);
        double[][] rest = Matrices.centred(Standardiser.of(columns, weights).apply(columns), weights);
        int[] responses = IntStream.range(2 * d, columns.length).toArray();
        double n = Vectors.effectiveSize(weights);
        // BIC for two terms and one quantity, widened for the number of statistics and quantities searched.
        double threshold = (2 * Math.log(n) + 2 * Math.log((double) d * responses.length)) / n;
        Sweep sweep = new Sweep(rest, responses);
        double[] alone =
                IntStream.range(0, d).mapToDouble(j -> sweep.gain(j, d + j)).toArray();
        List<Integer> order = new ArrayList<>();
        while (order.size() < Math.min(d, Math.max(1, n / 20))) {
            double[] gains = IntStream.range(0, d)
                    .mapToDouble(j -> order.contains(j) ? -1 : sweep.gain(j, d + j))
                    .toArray();
            int best = Vectors.argmax(gains);
            if (!order.isEmpty() && gains[best] < threshold) {
                break;
            }
            order.add(best);
            sweep.remove(best);
            sweep.remove(d + best);
        }
        int[] kept = order.stream().mapToInt(Integer::intValue).sorted().toArray();
        return new Selection(
                kept,
                Stream.concat(order.stream(), Features.ranking(alone).stream())
                        .distinct()
                        .toList());
    }

    /** Gram-Schmidt on inner products: the columns themselves are read only for the terms that are removed. */
    private static final class Sweep {
        /** A standardised term with less variance left than this follows from those already taken. */
        private static final double EXPLAINED = 1e-8;

        private final double[][] columns;
        private final int[] responses;
        private final int statistics;
        private final List<double[]> removed = new ArrayList<>();
        private final double[] variances;
        private final double[] withSquare;
        private final double[][] withResponse;

        Sweep(double[][] columns, int[] responses) {
            this.columns = columns;
            this.responses = responses;
            this.statistics = (columns.length - responses.length) / 2;
            variances = Arrays.stream(columns)
                    .mapToDouble(column -> Vectors.dot(column, column))
                    .toArray();
            withSquare = IntStream.range(0, statistics)
                    .mapToDouble(j -> Vectors.dot(columns[j], columns[statistics + j]))
                    .toArray();
            withResponse = Arrays.stream(responses)
                    .mapToObj(r -> Matrices.times(columns, columns[r]))
                    .toArray(double[][]::new);
        }

        /** The most that a statistic and its square would take off the log residual variance of any quantity. */
        double gain(int term, int square) {
            double slope = variances[term] > EXPLAINED ? withSquare[term] / variances[term] : 0;
            double own = variances[square] - slope * withSquare[term];
            double best = 0;
            for (int q = 0; q < responses.length; q++) {
                double[] c = withResponse[q];
                double explained = (variances[term] > EXPLAINED ? c[term] * c[term] / variances[term] : 0)
                        + (own > EXPLAINED ? Math.pow(c[square] - slope * c[term], 2) / own : 0);
                double left = variances[responses[q]];
                best = left > EXPLAINED ? Math.max(best, -Math.log(Math.max(1e-12, 1 - explained / left))) : best;
            }
            return best;
        }

        void remove(int term) {
            if (variances[term] <= EXPLAINED) {
                return;
            }
            double[] products = Matrices.times(columns, columns[term]);
            removed.forEach(earlier -> Vectors.addScaled(products, -earlier[term], earlier));
            double[] loading = Vectors.shifted(products, 0, 1 / Math.sqrt(variances[term]));
            removed.add(loading);
            Vectors.addScaled(variances, -1, Vectors.times(loading, loading));
            Arrays.setAll(withSquare, j -> withSquare[j] - loading[j] * loading[statistics + j]);
            for (int q = 0; q < responses.length; q++) {
                Vectors.addScaled(withResponse[q], -loading[responses[q]], loading);
            }
        }
    }
}
