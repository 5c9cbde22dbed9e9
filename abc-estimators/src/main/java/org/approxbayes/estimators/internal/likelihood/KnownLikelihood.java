package org.approxbayes.estimators.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.Likelihood;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.SampleEstimate;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.auto.AutomaticEstimator;
import org.approxbayes.estimators.internal.sampler.ImportanceSampler;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.results.internal.SelfCheck;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;

/** Replaces the default estimator's answer by one from the model's own likelihood, for which that answer is the first proposal. */
public final class KnownLikelihood {
    static final String NAME = "likelihood";
    static final String CITATION =
            "Cornuet, Marin, Mira and Robert (2012), Scandinavian Journal of Statistics 39: adaptive multiple importance sampling";

    /** A mean is then right to 0.1 SD, which an estimator from the table rarely betters. */
    static final double FEWEST = 100;

    private KnownLikelihood() {}

    /** Empty unless the user left the estimator to abc, and every quantity follows from the parameters. Otherwise, how much work may be spent. */
    public static OptionalDouble effort(Inference inference) {
        Constraint constraint = inference.data().constraint();
        return constraint.prior() != null
                        && constraint.positions().length + constraint.derived().size()
                                == inference.data().quantities().size()
                        && inference.estimator() instanceof AutomaticEstimator automatic
                        && automatic.learns()
                ? OptionalDouble.of(automatic.effort())
                : OptionalDouble.empty();
    }

    /** {@code otherwise} gives the result from the table, with its checks. */
    public static PosteriorResult answer(
            Inference inference,
            Observation observation,
            Estimate rough,
            Likelihood likelihood,
            Supplier<PosteriorResult> otherwise) {
        TrainingData data = inference.data();
        Constraint constraint = data.constraint();
        Optional<ImportanceSampler.Sample> found = new ImportanceSampler(
                        Objects.requireNonNull(constraint.prior()),
                        likelihood,
                        effort(inference).orElseThrow(),
                        data.workers(),
                        RandomStream.of(data.seed(), RandomStream.Use.LIKELIHOOD))
                .run(
                        Vectors.transpose(Vectors.pick(rough.joint().values(), constraint.positions())),
                        rough.joint().weights());
        if (found.isEmpty() || found.get().worth() < FEWEST) {
            PosteriorResult fromTable = otherwise.get();
            return fromTable.by(
                    RecipeChoice.adding(
                            fromTable.choice(),
                            "The model's own likelihood was too costly or too hard to sample; a higher --effort allows it more time."),
                    "");
        }
        ImportanceSampler.Sample sample = found.get();
        String reason = "The model's own likelihood gave the answer, by importance sampling from that of "
                + rough.recipe() + ". It was "
                + (likelihood.exact()
                        ? "computed"
                        : "estimated, in the end with " + Numbers.grouped(sample.effort()) + " particles,")
                + " at " + Numbers.grouped(sample.evaluations()) + " points.";
        Estimate estimate = SampleEstimate.of(NAME, joint(sample, data).withReason(reason), data);
        return inference
                .result(observation, estimate)
                .by(new RecipeChoice(reason, 0, List.of()), CITATION)
                .checked(SelfCheck.byLikelihood(sample.worth()), List.of());
    }

    /** With the derived quantities. A point where one is not finite is left out, as a row would be. */
    private static JointSample joint(ImportanceSampler.Sample sample, TrainingData data) {
        double[][] points = Arrays.stream(sample.points())
                .map(parameters -> {
                    double[] point = new double[data.quantities().size()];
                    Vectors.scatter(parameters, data.constraint().positions(), point);
                    data.constraint()
                            .derived()
                            .forEach((position, function) -> point[position] = function.applyAsDouble(point));
                    return point;
                })
                .toArray(double[][]::new);
        int[] sound = Vectors.where(points.length, i -> Arrays.stream(points[i]).allMatch(Double::isFinite));
        if (sound.length == 0) {
            throw new InputException("a derived quantity is not finite anywhere in the posterior. Mend its formula.");
        }
        return JointSample.of(Vectors.transpose(Vectors.pick(points, sound)), Vectors.gather(sample.weights(), sound));
    }
}
