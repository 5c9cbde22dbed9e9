package org.approxbayes.bench.internal.random;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * The prior of one parameter of a random problem.
 *
 * @param feature brings the parameter to a spread of about 1, for the statistics to depend on
 */
record RandomPrior(String kind, ToDoubleFunction<RandomGenerator> sampler, DoubleUnaryOperator feature) {
    private static final int KINDS = 10;

    static RandomPrior draw(RandomGenerator random) {
        double unit = Math.exp(2 * random.nextGaussian());
        double centre = 3 * unit * random.nextGaussian();
        int levels = 4 + random.nextInt(20);
        double share = 0.2 + 0.4 * random.nextDouble();
        DoubleUnaryOperator linear = x -> (x - centre) / unit;
        return switch (random.nextInt(KINDS)) {
            case 0 -> new RandomPrior("uniform", r -> centre + unit * (3.5 * r.nextDouble() - 1.75), linear);
            case 1 -> new RandomPrior("normal", r -> centre + unit * r.nextGaussian(), linear);
            case 2 ->
                new RandomPrior(
                        "log-uniform", r -> unit * Math.exp(7 * r.nextDouble() - 3.5), x -> Math.log(x / unit) / 2);
            case 3 -> new RandomPrior("exponential", r -> unit * r.nextExponential(), x -> x / unit - 1);
            case 4 -> new RandomPrior("whole", r -> 1 + r.nextInt(levels), x -> 3.5 * (x / (levels + 1) - 0.5));
            case 5 ->
                new RandomPrior("grid", r -> centre + unit * 3.5 * (r.nextInt(levels) / (levels - 1.0) - 0.5), linear);
            case 6 ->
                new RandomPrior(
                        "two humps",
                        r -> centre + unit * ((r.nextDouble() < share ? -1 : 1) + 0.3 * r.nextGaussian()),
                        linear);
            case 7 ->
                new RandomPrior(
                        "point mass", r -> r.nextDouble() < share ? 0 : 3 * unit * r.nextDouble(), x -> x / unit - 1);
            case 8 -> new RandomPrior("capped", r -> centre + unit * Math.min(1, r.nextGaussian()), linear);
            default ->
                new RandomPrior(
                        "log-normal", r -> unit * Math.exp(0.6 * r.nextGaussian()), x -> (x / unit - 1.2) / 0.8);
        };
    }
}
