package org.approxbayes.estimators.internal.method.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Derivation;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Joints;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/** A learned estimator's answer. */
public final class LearnedEstimate implements Estimate {
    /** A point that is no row is listed with the one most like it among this many rows nearest to the observation. */
    private static final int NEAR_ROWS = 2000;

    /** As far as the rows that would judge it reach. */
    public static final int JUDGES = 400;

    private final String recipe;
    private final Networks networks;
    private final double[] observed;
    private final LearnedSample sample;
    private final double[][] values;
    private final double[] weights;
    private final List<Margin> margins;

    private LearnedEstimate(String recipe, Networks networks, double[] observed, LearnedSample sample) {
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

    public static Estimate byLikelihood(Networks networks, double[] observed) {
        return new LearnedEstimate(
                LikelihoodEstimator.NAME,
                networks,
                observed,
                new LikelihoodSampling(networks, observed, false).sample());
    }

    public static Estimate byPosterior(Networks networks, double[] observed) {
        return new LearnedEstimate(
                DensityEstimator.NAME, networks, observed, new PosteriorSampling(networks, observed).sample());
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
        double[] means = Arrays.stream(sample.memberLogs())
                .mapToDouble(logs ->
                        Vectors.mean(values[quantity], Particles.tempered(Vectors.map(weights, Math::log), logs, 1)))
                .toArray();
        double shift = Vectors.sd(means) / Math.sqrt(Math.max(1, means.length - 1.0) / means.length * weights.length);
        double[] shifts = new double[weights.length];
        Arrays.setAll(shifts, i -> i % 2 == 0 ? shift : -shift);
        return new Margin(
                networks.data,
                quantity,
                new AdjustedSample(
                        sample.rows(), values[quantity], weights, new double[0], new double[0], shifts, Link.NONE),
                new Account());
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
        int[] near = networks.nearest(observed, NEAR_ROWS, false).rows();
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

    /** It has the fields of a local regression, so that a program can read any result alike. */
    private final class Account implements Derivation {
        private List<String> idle() {
            List<String> names = new ArrayList<>(networks.data.statistics());
            Arrays.stream(networks.inputs.used())
                    .mapToObj(networks.data.statistics()::get)
                    .forEach(names::remove);
            return names;
        }

        @Override
        public String adjustment() {
            return recipe;
        }

        @Override
        public Map<String, String> transformations() {
            return Derivation.untransformed(networks.data.statistics());
        }

        @Override
        public String method() {
            return recipe;
        }

        @Override
        public String statistics() {
            String used = idle().isEmpty()
                    ? "all"
                    : networks.inputs.used().length + " of "
                            + networks.data.statistics().size();
            return networks.inputs.summarised
                    ? networks.inputs.ofRows.dimension() + " learned summaries of " + used
                    : used;
        }

        @Override
        public Evidence evidence() {
            String reason = sample.how()
                    + (idle().isEmpty() ? "" : " Left out as independent of all else: " + Names.list(idle()) + ".");
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("parameter_transformation", "none");
            fields.put("heteroscedastic", true);
            fields.put("summaries", networks.inputs.summarised ? "learned" : "none");
            fields.put("modes", 1);
            fields.put("radius", networks.nearest(observed, JUDGES, true).radius());
            fields.put("effective_local_size", sample.localRows());
            fields.put("reason", reason);
            fields.put("networks", sample.memberLogs().length);
            fields.put("idle_statistics", idle());
            return new Evidence(fields, reason, List.of(), sample.localRows());
        }
    }
}
