package org.approxbayes.estimators.internal.method.local;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Joints;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.support.internal.Memo;

/** The samples that a local regression's choices give. */
final class LocalEstimate implements Estimate {
    private final TrainingData data;
    private final Problem problem;
    private final Decision.All decisions;
    private final Constraint enforced;
    private final AdjustedSamples samples;
    private final List<Margin> margins;
    private final Memo<String, HeldOutRanks> ranks = new Memo<>();

    LocalEstimate(TrainingData data, Problem problem, Decision.All decisions, Constraint enforced) {
        this.data = data;
        this.problem = problem;
        this.decisions = decisions;
        this.enforced = enforced;
        this.samples = new AdjustedSamples(problem, decisions, data.constraint());
        this.margins = IntStream.range(0, problem.links().size())
                .mapToObj(q -> {
                    AdjustedSample sample = samples.own(q);
                    return new Margin(
                            data,
                            q,
                            sample,
                            new LocalDerivation(problem, q, decisions.each().get(q), sample));
                })
                .toList();
    }

    @Override
    public List<Margin> margins() {
        return margins;
    }

    @Override
    public JointSample joint() {
        JointSample joint = Joints.warned(
                Joints.matched(samples.shared(margins), margins, data.table(), enforced), problem.warnings());
        return joint.rows().length == problem.table().rows() ? joint.asGlobal() : joint;
    }

    @Override
    public Optional<HeldOutRanks> ranks() {
        return Optional.of(ranks.get("", () -> LocalRanks.of(problem, decisions, samples::recalibrated)));
    }

    @Override
    public String recipe() {
        return decisions.recipe();
    }

    @Override
    public String kernel() {
        return problem.method().kernel().name();
    }

    @Override
    public List<String> citations() {
        List<Specification> used =
                decisions.each().stream().map(Decision::specification).toList();
        return Stream.of(
                        used.stream().map(each -> each.adjustment().citation()),
                        problem.method().extensions().all(Summariser.class).stream()
                                .filter(summariser -> used.stream()
                                        .anyMatch(
                                                each -> each.space().summaries().equals(summariser.name())))
                                .map(Summariser::citation),
                        Stream.of(Recalibration.CITATION).filter(unused -> problem.options().recalibrate))
                .flatMap(s -> s)
                .toList();
    }
}
