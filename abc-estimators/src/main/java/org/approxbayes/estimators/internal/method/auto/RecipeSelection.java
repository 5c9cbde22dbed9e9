package org.approxbayes.estimators.internal.method.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Rival;
import org.approxbayes.estimators.internal.method.learned.Contrasts;
import org.approxbayes.estimators.internal.method.learned.DensityEstimator;
import org.approxbayes.estimators.internal.method.learned.LearnedEstimate;
import org.approxbayes.estimators.internal.method.learned.LikelihoodEstimator;
import org.approxbayes.estimators.internal.method.learned.Networks;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LocalFit;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.paper.PaperEstimator;
import org.approxbayes.estimators.internal.method.paper.PaperSelection;
import org.approxbayes.estimators.internal.method.score.ScoreEstimator;
import org.approxbayes.estimators.internal.method.score.ScoreSelection;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/** Chooses, for one observation, among the learned estimators and the local regressions. */
final class RecipeSelection {
    /**
     * Of those that are as good as the best, the first here is taken. The paper's method is the simplest to explain. The learned
     * likelihood needs no correction for weights, and on random problems is the nearest to the truth.
     */
    private static final List<String> PREFERRED = List.of(PaperEstimator.NAME, LikelihoodEstimator.NAME);

    /** An estimator counts as equally good if it trails by at most this many standard errors. */
    private static final double ERRORS = 1;

    /** Or by at most this many nats, which is the cost of a mean that is off by a fifth of an SD. */
    private static final double SLIGHT = 0.02;

    /**
     * The learned posterior is scored before it is weighted back to the prior, which magnifies its errors. It then loses this many
     * standard errors of its lead on the learned likelihood, so that it takes that one's place by chance once in 700 times.
     */
    private static final double WEIGHTED_ERRORS = 2;

    /** The score hardly sees a sample's roughness. From fewer effective rows than this, a 95% interval's ends are off by over a fifth of an SD. */
    private static final double ENOUGH_ROWS = 180;

    private record Entry(String recipe, double[] scores, Supplier<Estimate> estimate) {
        double mean() {
            return Vectors.mean(scores);
        }

        Entry less(double discount) {
            return new Entry(recipe, Vectors.shifted(scores, discount, 1), estimate);
        }

        RecipeChoice.Candidate against(Entry best) {
            double[] losses = Vectors.minus(best.scores, scores);
            return new RecipeChoice.Candidate(
                    recipe, Vectors.mean(losses), Vectors.sd(losses) / Math.sqrt(losses.length - 1.0));
        }
    }

    private RecipeSelection() {}

    /** The winner, the power of the likelihood, and the winner's answer with the reason. */
    record Choice(String recipe, double power, Supplier<Estimate> estimate) {
        /** Answers for other observations by the same recipe and power. */
        Function<double[], Estimate> followed(Networks networks, LocalFit local) {
            return switch (recipe) {
                case LikelihoodEstimator.NAME ->
                    observed -> LearnedEstimate.roughlyByLikelihood(networks, observed, power);
                case DensityEstimator.NAME ->
                    observed ->
                            LearnedEstimate.byPosterior(networks, observed, () -> new Contrasts(networks, observed));
                case PaperEstimator.NAME -> observed -> local.estimate(observed, PaperSelection::select);
                default -> local::estimate;
            };
        }
    }

    /** {@code withPaper} is false where the paper's window could not bear a regression. */
    static Choice choose(Networks networks, LocalFit local, double[] observed, boolean withPaper) {
        Contrasts contrasts = new Contrasts(networks, observed);
        int[] heldOut = contrasts.rows();
        HeldOutScore score = new HeldOutScore(networks, contrasts);
        double power = contrasts.calibratedPower().orElse(1);
        Entry likelihood = new Entry(
                LikelihoodEstimator.NAME,
                score.of(contrasts.byLikelihood(power)),
                () -> LearnedEstimate.byLikelihood(networks, observed, contrasts, power));
        Entry posterior = new Entry(
                DensityEstimator.NAME,
                score.of(contrasts.byPosterior()),
                () -> LearnedEstimate.byPosterior(networks, observed, () -> contrasts));
        List<Entry> entries = new ArrayList<>(List.of(
                likelihood,
                posterior.less(
                        networks.prior().weighted()
                                ? WEIGHTED_ERRORS
                                        * posterior.against(likelihood).error()
                                : 0)));
        List<String> atoms = networks.quantities().withAtoms();
        if (atoms.isEmpty()) {
            Problem problem = local.problem(observed);
            ScoreSelection.Shared shared = ScoreSelection.shared(problem);
            entries.add(new Entry(
                    ScoreEstimator.NAME,
                    score.ofLocal(problem, shared.specification()),
                    () -> local.estimate(problem, shared.complete().get())));
            if (withPaper) {
                Problem plain = local.problem(observed);
                Decision.All decisions = PaperSelection.select(plain);
                entries.add(new Entry(
                        PaperEstimator.NAME,
                        score.ofLocal(plain, decisions.shared()),
                        () -> local.estimate(plain, decisions)));
            }
        }
        Entry best =
                entries.stream().max(Comparator.comparingDouble(Entry::mean)).orElseThrow();
        Entry chosen = PREFERRED.stream()
                .flatMap(name -> entries.stream().filter(entry -> entry.recipe().equals(name)))
                .filter(entry -> entry.against(best).loss()
                        <= Math.max(SLIGHT, ERRORS * entry.against(best).error()))
                .filter(entry -> entry.equals(likelihood)
                        || entry.estimate().get().margins().stream()
                                .allMatch(margin -> margin.smoothed().sample().effectiveSize() >= ENOUGH_ROWS))
                .findFirst()
                .orElse(best);
        String rows = " the " + heldOut.length + " held-out rows nearest to the observation";
        String reason = (chosen.equals(best)
                        ? best.recipe() + " predicts" + rows + " best."
                        : chosen.recipe() + " predicts" + rows + " about as well as " + best.recipe() + ", and is "
                                + (chosen.recipe().equals(PaperEstimator.NAME)
                                        ? "simpler."
                                        : "usually the more accurate."))
                + (atoms.isEmpty()
                        ? ""
                        : " No regression was tried, as it would treat the grid or point mass of " + Names.list(atoms)
                                + " only roughly.");
        return new Choice(
                chosen.recipe(),
                power,
                () -> new ChosenEstimate(
                        chosen.estimate().get(),
                        new RecipeChoice(
                                reason,
                                heldOut.length,
                                entries.stream()
                                        .map(entry -> entry.against(best))
                                        .sorted(Comparator.comparingDouble(RecipeChoice.Candidate::loss))
                                        .toList()),
                        // Two regressions may share a fault, so the learned likelihood is asked even if it came third.
                        () -> Stream.concat(
                                        entries.stream()
                                                .filter(entry -> !entry.equals(chosen))
                                                // Weighting it back to the prior adds errors that its score does not
                                                // show.
                                                .filter(entry -> !networks.prior()
                                                                .weighted()
                                                        || !entry.recipe().equals(DensityEstimator.NAME))
                                                .max(Comparator.comparingDouble(Entry::mean))
                                                .stream(),
                                        Stream.of(likelihood))
                                .distinct()
                                .filter(entry -> !entry.equals(chosen))
                                .flatMap(entry -> Rival.of(
                                        entry.recipe(),
                                        entry.estimate(),
                                        Math.max(0, entry.against(chosen).loss()))
                                        .stream())
                                .toList()));
    }
}
