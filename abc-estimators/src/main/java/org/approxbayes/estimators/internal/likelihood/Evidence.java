package org.approxbayes.estimators.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.api.Extension;
import org.approxbayes.api.Likelihood;
import org.approxbayes.api.Prior;
import org.approxbayes.estimators.internal.check.GoodnessOfFit;
import org.approxbayes.estimators.internal.sampler.ImportanceSampler;
import org.approxbayes.results.internal.ChoiceResult;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** Replaces a classifier's probabilities by those from the models' own likelihoods. */
public final class Evidence {
    /**
     * One model.
     *
     * @param discarded how many simulations of its table were, by which its prior is conditioned
     */
    public record Candidate(Prior prior, Likelihood likelihood, long discarded) {}

    /** A model that trails by this many nats has no probability to speak of, even if a poor sample understates it a thousandfold. */
    private static final double HOPELESS = 14;

    private Evidence() {}

    /** What a result names as its method. */
    private static final class ByLikelihood implements Extension {
        @Override
        public String name() {
            return KnownLikelihood.NAME;
        }

        @Override
        public String citation() {
            return KnownLikelihood.CITATION;
        }
    }

    /** The candidates are in the order of the result's models. It stays as it is unless each could be sampled well. */
    public static ChoiceResult refine(ChoiceResult result, List<Candidate> candidates, Workers workers, long seed) {
        List<ImportanceSampler.Sample> samples = new ArrayList<>();
        for (Candidate candidate : candidates) {
            Optional<ImportanceSampler.Sample> sample = new ImportanceSampler(
                            candidate.prior(),
                            candidate.likelihood(),
                            1,
                            workers,
                            new RandomStream(
                                    RandomStream.of(seed, RandomStream.Use.LIKELIHOOD)
                                            .nextLong(),
                                    samples.size()))
                    .run(new double[0][], new double[0]);
            if (sample.isEmpty()) {
                return declined(result);
            }
            samples.add(sample.get());
        }
        int count = samples.size();
        double[] logs = IntStream.range(0, count)
                .mapToDouble(m -> samples.get(m).logEvidence()
                        + Math.log(result.models().get(m).prior())
                        + Math.log1p(candidates.get(m).discarded()
                                * result.models().get(m).usable()
                                / result.models().get(m).rows()))
                .toArray();
        double total = Vectors.logSumExp(logs);
        if (IntStream.range(0, count)
                .anyMatch(m -> samples.get(m).worth() < KnownLikelihood.FEWEST && total - logs[m] < HOPELESS)) {
            return declined(result);
        }
        double[] probabilities = Vectors.map(logs, log -> Math.exp(log - total));
        List<ChoiceResult.Candidate> models = IntStream.range(0, count)
                .mapToObj(m -> result.models()
                        .get(m)
                        .with(
                                probabilities[m],
                                probabilities[m]
                                        * Math.sqrt(IntStream.range(0, count)
                                                .mapToDouble(k -> Math.pow(
                                                        ((k == m ? 1 : 0) - probabilities[k])
                                                                * samples.get(k).evidenceError(),
                                                        2))
                                                .sum())))
                .toList();
        String reason =
                "The models' own likelihoods gave the probabilities, by importance sampling. The confusion matrix and the calibration are those of "
                        + result.how() + ", which gave " + result.best().name() + " "
                        + Numbers.percent(result.best().probability()) + ".";
        ChoiceResult.Candidate best = models.get(Vectors.argmax(probabilities));
        return result.by(
                new ByLikelihood(),
                KnownLikelihood.NAME,
                new RecipeChoice(reason, 0, List.of()),
                models,
                GoodnessOfFit.warning(best.fit(), "the best model, " + best.name()).stream()
                        .toList());
    }

    private static ChoiceResult declined(ChoiceResult result) {
        return result.by(
                result.method(),
                result.how(),
                RecipeChoice.adding(
                        result.choice(),
                        "The models' own likelihoods were too costly or too hard to sample, so the probabilities come from the simulations alone."),
                result.models(),
                result.warnings());
    }
}
