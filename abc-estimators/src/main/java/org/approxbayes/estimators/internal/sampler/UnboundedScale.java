package org.approxbayes.estimators.internal.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Vectors;

/** Parameters on the scale on which a sampler moves them: continuous ones unbounded, whole ones as they are. */
final class UnboundedScale {
    final int[] continuous;
    final int[] whole;
    private final List<Link> links;

    UnboundedScale(Prior prior) {
        this(prior, UnaryOperator.identity());
    }

    /**
     * Takes the log of each positive parameter and leaves the others, whatever their bounds, so that a draw may fall outside those.
     * Where data fix only a product of parameters, the posterior is straight on this scale.
     */
    static UnboundedScale logarithmic(Prior prior) {
        return new UnboundedScale(prior, support -> support.lower() >= 0 ? Support.POSITIVE : Support.REAL);
    }

    private UnboundedScale(Prior prior, UnaryOperator<Support> mapped) {
        List<Support> supports =
                prior.parameters().stream().map(Quantity::support).toList();
        IntPredicate varies = j -> supports.get(j).lower() < supports.get(j).upper();
        continuous = Vectors.where(
                supports.size(), j -> varies.test(j) && !supports.get(j).discrete());
        whole = Vectors.where(
                supports.size(), j -> varies.test(j) && supports.get(j).discrete());
        links = Arrays.stream(continuous)
                .mapToObj(supports::get)
                .map(mapped)
                .map(support -> new Link(support.lower(), support.upper(), support))
                .toList();
    }

    /** {@code [row][parameter]} to {@code [continuous parameter][row]}. A value on a bound is taken as just inside it. */
    double[][] columns(double[][] rows) {
        return IntStream.range(0, continuous.length)
                .mapToObj(c -> {
                    Link link = links.get(c);
                    return Vectors.map(
                            Vectors.row(rows, continuous[c]),
                            x -> link.isFlat() ? x : Math.max(-700, Math.min(700, link.forward(x))));
                })
                .toArray(double[][]::new);
    }

    /** A copy of {@code template} with the continuous parameters set from their unbounded values. */
    double[] place(double[] template, double[] unbounded) {
        double[] row = template.clone();
        for (int c = 0; c < continuous.length; c++) {
            row[continuous[c]] = links.get(c).backward(unbounded[c]);
        }
        return row;
    }

    /** What turns a log density of the unbounded values into one of the parameters. */
    double logJacobian(double[] row) {
        double[][] unbounded = columns(new double[][] {row});
        return IntStream.range(0, continuous.length)
                .mapToDouble(c -> links.get(c).logSlopeAt(unbounded[c][0]))
                .sum();
    }

    /** A symmetric step for a whole parameter, with probability (1 - r) / (1 + r) r^|step|. */
    static double step(double ratio, RandomGenerator random) {
        double up = Math.floor(-random.nextExponential() / Math.log(ratio));
        return up - Math.floor(-random.nextExponential() / Math.log(ratio));
    }

    static double logStepProbability(double step, double ratio) {
        return Math.log((1 - ratio) / (1 + ratio)) + Math.abs(step) * Math.log(ratio);
    }

    /** For each whole parameter, the ratio whose steps have about {@code share} of the rows' spread, and never none. */
    double[] stepRatios(double[][] rows, double share) {
        return Arrays.stream(whole)
                .mapToDouble(j -> Math.exp(-1 / Math.max(0.5, share * Vectors.sd(Vectors.row(rows, j)) / Math.sqrt(2))))
                .toArray();
    }
}
