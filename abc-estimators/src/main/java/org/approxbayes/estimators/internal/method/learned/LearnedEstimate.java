package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Joints;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.inference.Rival;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Vectors;

/** A learned estimator's answer. */
public final class LearnedEstimate implements Estimate {
    /** A point that is no row is listed with the one most like it among this many rows nearest to the observation. */
    private static final int NEAR_ROWS = 2000;

    private final String recipe;
    private final Networks networks;
    private final double[] observed;
    private final LearnedSample sample;
    private final double[][] values;
    private final double[] weights;
    private final List<Margin> margins;
    private final Supplier<HeldOutRanks> ranks;
    private final double power;
    private final Memo<String, Predictions> predictions = new Memo<>();

    private LearnedEstimate(
            String recipe,
            Networks networks,
            double[] observed,
            LearnedSample sample,
            Supplier<HeldOutRanks> ranks,
            double power) {
        this.ranks = ranks;
        this.power = power;
        this.recipe = recipe;
        this.networks = networks;
        this.observed = observed;
        this.sample = sample;
        values = sample.rows().length > 0
                ? Vectors.gather(networks.data.values(), sample.rows())
                : completed(sample.values());
        weights = sample.weights();
        margins = IntStream.range(0, values.length).mapToObj(this::margin).toList();
    }

    /** With the likelihood to a {@code power}; see {@link Contrasts#calibratedPower}. */
    public static Estimate byLikelihood(Networks networks, double[] observed, Contrasts contrasts, double power) {
        return new LearnedEstimate(
                LikelihoodEstimator.NAME,
                networks,
                observed,
                new LikelihoodSampling(networks, observed, false, power).sample(),
                () -> contrasts.ranks(contrasts.byLikelihood(power)),
                power);
    }

    /** The same from no more rows than validation needs. */
    public static Estimate roughlyByLikelihood(Networks networks, double[] observed, double power) {
        return new LearnedEstimate(
                LikelihoodEstimator.NAME,
                networks,
                observed,
                new LikelihoodSampling(networks, observed, false, power).roughSample(),
                () -> {
                    Contrasts contrasts = new Contrasts(networks, observed);
                    return contrasts.ranks(contrasts.byLikelihood(power));
                },
                power);
    }

    public static Estimate byPosterior(Networks networks, double[] observed, Supplier<Contrasts> heldOut) {
        return new LearnedEstimate(
                DensityEstimator.NAME,
                networks,
                observed,
                new PosteriorSampling(networks, observed).sample(),
                () -> {
                    Contrasts contrasts = heldOut.get();
                    return contrasts.ranks(contrasts.byPosterior());
                },
                1);
    }

    @Override
    public Optional<HeldOutRanks> ranks() {
        return Optional.of(ranks.get());
    }

    @Override
    public List<Rival> rivals() {
        List<double[]> members = sample.memberWeights();
        return IntStream.range(0, members.size())
                .filter(k -> Vectors.sum(members.get(k)) > 0)
                .mapToObj(k -> new Rival(
                        "network " + (k + 1),
                        Arrays.stream(values)
                                .map(own -> new WeightedSample(own, members.get(k), true))
                                .toList(),
                        0,
                        true))
                .toList();
    }

    @Override
    public OptionalDouble tempering() {
        return power < 1 ? OptionalDouble.of(power) : OptionalDouble.empty();
    }

    /** A row whose derived value is not finite is left out of a table, so such a point gives way to the next that is sound. */
    private double[][] completed(double[][] modelled) {
        double[][] all = networks.quantities().completed(modelled);
        int[] sound =
                Vectors.where(all[0].length, i -> Arrays.stream(all).allMatch(column -> Double.isFinite(column[i])));
        if (sound.length == 0) {
            throw new InputException(
                    "a derived quantity is not finite anywhere in the posterior. Mend its formula, or leave it out with --params.");
        }
        return sound.length == all[0].length
                ? all
                : Vectors.gather(
                        all,
                        IntStream.range(0, all[0].length)
                                .map(i -> sound[(int) ((long) i * sound.length / all[0].length)])
                                .toArray());
    }

    /**
     * The networks' own noise moves the whole sample, by about as much as the means of single networks differ. It enters the
     * Monte Carlo errors as a shift from every point.
     */
    private Margin margin(int quantity) {
        double[] means = sample.memberWeights().stream()
                .mapToDouble(own -> Vectors.mean(values[quantity], own))
                .toArray();
        double shift = Vectors.sd(means) / Math.sqrt(Math.max(1, means.length - 1.0) / means.length * weights.length);
        double[] shifts = new double[weights.length];
        Arrays.setAll(shifts, i -> i % 2 == 0 ? shift : -shift);
        return new Margin(
                networks.data,
                quantity,
                new AdjustedSample(
                        sample.rows(), values[quantity], weights, new double[0], new double[0], shifts, Link.NONE),
                new LearnedDerivation(
                        recipe, networks, observed, sample, quantity, values[quantity], this::predictions));
    }

    private Predictions predictions() {
        return predictions.get(
                recipe, () -> Predictions.near(networks, observed, recipe.equals(LikelihoodEstimator.NAME)));
    }

    @Override
    public List<Margin> margins() {
        return margins;
    }

    @Override
    public JointSample joint() {
        return Joints.warned(
                JointSample.ofRows(sample.rows().length > 0 ? sample.rows() : likeRows(), values, weights),
                sample.warnings());
    }

    private int[] likeRows() {
        Quantities quantities = networks.quantities();
        int[] near = networks.nearest(observed, NEAR_ROWS, 0).rows();
        double[][] theirs = quantities.warped(quantities.of(near));
        double[][] ours = quantities.warped(sample.values());
        return IntStream.range(0, weights.length)
                .map(i -> near[
                        Vectors.argmax(Vectors.shifted(Vectors.squaredDistances(theirs, Vectors.row(ours, i)), 0, -1))])
                .toArray();
    }

    @Override
    public Optional<IntFunction<double[][]>> draws() {
        return Optional.of(count -> completed(sample.draws().apply(count)));
    }

    @Override
    public String recipe() {
        return recipe;
    }

    @Override
    public List<String> citations() {
        return List.of(
                recipe.equals(LikelihoodEstimator.NAME) ? LikelihoodEstimator.CITATION : DensityEstimator.CITATION,
                "Germain, Gregor, Murray and Larochelle (2015), ICML: masked autoregressive networks");
    }
}
