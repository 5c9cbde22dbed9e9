package org.approxbayes.estimators.internal.check;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.Rival;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.estimators.internal.numerics.ranks.Ranks;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.SelfCheck;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.table.Observation;

/** Makes each result check itself: on held-out rows near its observation, against its rivals, and against the model's simulations. */
public final class SelfChecks {
    /** An error of this many SDs costs 0.02 nats, and is what further simulations should bring it down to. */
    private static final double SLIGHT = 0.2;

    /** An answer is wrong if its 95% interval holds under 85% of the true posterior, or its median is outside the true quartiles. */
    private static final double MOST_OUTSIDE = 0.15;

    private static final double MOST_OFF_CENTRE = 0.25;

    /**
     * Two networks learn from the same rows, so that each differs from their mean by only about this much of its error. Among k
     * networks that is the root of k - 1 times as much.
     */
    private static final double SHOWN_BY_MEMBERS = 0.5;

    private final Inference inference;
    private final Refit refit;
    private final Referee referee;

    public SelfChecks(Inference inference) {
        this.inference = inference;
        this.refit = new Refit(inference);
        this.referee = new Referee(inference);
    }

    /** With {@code predictive}, the table's rows near the posterior are also compared with the observation. */
    public PosteriorResult checked(Observation observation, Estimate estimate, boolean predictive) {
        PosteriorResult result = inference.result(observation, estimate);
        HeldOutRanks ranks = estimate.ranks().orElseGet(() -> refit.ranks(observation));
        List<Warning> doubts = new ArrayList<>();
        ranks.fault()
                .ifPresent(fault -> doubts.add(new Warning(
                        fault.shifted() ? "miscalibrated" : "overconfident",
                        fault.finding() + ", so this answer is probably "
                                + (fault.shifted() ? "shifted." : "too narrow or misplaced.")
                                + advice(result, fault.error()))));
        List<Rival> own = estimate.rivals();
        List<Rival> rivals =
                own.isEmpty() ? referee.opinion(observation).stream().toList() : own;
        double shown = SHOWN_BY_MEMBERS
                * Math.sqrt(Math.max(1, rivals.stream().filter(Rival::member).count() - 1.0));
        List<SelfCheck.Agreement> agreement = rivals.stream()
                .map(rival -> agreement(estimate, rival, rival.member() ? shown : 1))
                .toList();
        IntStream.range(0, rivals.size())
                .boxed()
                .filter(i -> agreement.get(i).strain() > 1)
                .max(Comparator.comparingDouble(i -> agreement.get(i).strain()))
                .ifPresent(i -> doubts.add(disagreement(result, rivals.get(i), agreement.get(i))));
        if (predictive) {
            StoredPredictive.warning(inference.data(), result.joint(), observation)
                    .ifPresent(doubts::add);
        }
        return result.checked(
                new SelfCheck(
                        ranks.all().stream().map(Ranks::coverage).toList(),
                        agreement,
                        estimate.tempering().orElse(1),
                        0),
                doubts);
    }

    /**
     * Judges the answer as if the rival were the truth. One that is worse by so many nats may be off by the root of half that in any
     * probability (Pinsker's inequality), and two samples also differ by chance.
     */
    private static SelfCheck.Agreement agreement(Estimate estimate, Rival rival, double allowance) {
        return IntStream.range(0, rival.margins().size())
                .mapToObj(q -> {
                    WeightedSample ours = estimate.margins().get(q).smoothed().sample();
                    WeightedSample theirs = rival.margins().get(q);
                    double outside =
                            theirs.below(ours.quantile(0.025)) + 1 - theirs.below(Math.nextUp(ours.quantile(0.975)));
                    double median = ours.quantile(0.5);
                    double offCentre =
                            Math.max(0, Math.max(theirs.below(median) - 0.5, 0.5 - theirs.below(Math.nextUp(median))));
                    double chance = Math.sqrt(1 / ours.effectiveSize() + 1 / theirs.effectiveSize());
                    DoubleUnaryOperator allowed = most ->
                            allowance * (most + Math.sqrt(rival.loss() / 2) + Math.sqrt(most * (1 - most)) * chance);
                    return new SelfCheck.Agreement(
                            rival.name(),
                            estimate.margins().get(q).name(),
                            Math.max(0, outside),
                            offCentre,
                            Math.max(
                                    outside / allowed.applyAsDouble(MOST_OUTSIDE),
                                    offCentre / allowed.applyAsDouble(MOST_OFF_CENTRE)));
                })
                .max(Comparator.comparingDouble(SelfCheck.Agreement::strain))
                .orElseThrow();
    }

    private Warning disagreement(PosteriorResult result, Rival rival, SelfCheck.Agreement found) {
        double narrow = StandardNormal.quantile(0.975) - StandardNormal.quantile(1 - found.outside() / 2);
        double shift = StandardNormal.quantile(Math.min(0.99, 0.5 + found.offCentre()));
        return new Warning(
                rival.member() ? "networks-disagree" : "estimators-disagree",
                (rival.member() ? "One of the networks alone" : "Another estimator, " + rival.name() + ",") + " puts "
                        + (found.outside() / MOST_OUTSIDE > found.offCentre() / MOST_OFF_CENTRE
                                ? Numbers.percent(found.outside()) + " of the posterior of " + found.quantity()
                                        + " outside this 95% interval, so the answer may be too narrow or have lost a mode."
                                : Numbers.percent(0.5 + found.offCentre()) + " of the posterior of " + found.quantity()
                                        + " on one side of this median, so the answer may be shifted.")
                        + advice(result, Math.max(narrow, shift)));
    }

    /** No estimator's error falls faster than the root of the number of simulations, so this is a low guess. */
    private String advice(PosteriorResult result, double error) {
        double more = inference.data().dataset().simulations() * Math.max(1, Math.pow(error / SLIGHT, 2) - 1);
        return (result.choice() == null ? " Compare with --recipe auto and no option pinned, or simulate" : " Simulate")
                + " roughly "
                + Numbers.grouped(
                        BigDecimal.valueOf(more).round(new MathContext(1)).longValue()) + " more"
                + (inference.data().table().weights() == null ? "; --sampler auto may need far fewer." : ".");
    }
}
