package org.approxbayes.core.internal.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Support;
import org.approxbayes.core.internal.density.WeightedSample;
import org.approxbayes.core.internal.diagnostics.Neighbours;
import org.approxbayes.core.internal.regression.Link;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.selection.Options;
import org.approxbayes.core.internal.selection.Problem;
import org.approxbayes.core.internal.selection.ScoreSelection;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.window.Cloud;
import org.approxbayes.core.posterior.Warning;
import org.jspecify.annotations.Nullable;

/** A table made ready for one method. What does not depend on the observation is worked out once. */
public final class Inference {
    private static final double FEW_ROWS = 50;

    private final Dataset data;
    private final Method method;
    private final Constraint constraint;
    private final Cloud cloud;
    private final List<Link> links;
    private final List<PriorQuantiles> priors;
    private final @Nullable WholeTable weighed;

    private record Margins(List<Margin> each, Supplier<List<AdjustedSample>> shared, String recipe) {}

    public Inference(Dataset data, Method method, Constraint constraint) {
        Table table = data.table();
        if (table.targets().isEmpty()) {
            throw new InputException("there are no parameters to infer. Name their columns with --params A,B.");
        }
        Options options = method.options();
        options.check(table.targetNames(), table.statistics(), data.simulations());
        this.data = data;
        this.method = method;
        this.constraint = constraint;
        this.cloud = new Cloud(table, options.scale, method.workers());
        this.links = Problem.links(table, options);
        this.priors = IntStream.range(0, links.size())
                .mapToObj(q -> new PriorQuantiles(data.prior(), q))
                .toList();
        this.weighed = options.weighting == null ? null : new WholeTable(cloud, options.weighting, method);
    }

    public Problem problem(Observation observation) {
        return new Problem(
                cloud,
                observation.in(cloud.names()),
                links,
                method,
                Collections.synchronizedSet(new LinkedHashSet<>()));
    }

    /** The margins alone, without the joint sample or any check. */
    public List<Margin> margins(Observation observation) {
        return margins(problem(observation)).each();
    }

    /** The joint sample alone. */
    public Joint joint(Observation observation) {
        return joint(margins(problem(observation)));
    }

    private Joint joint(Margins margins) {
        Joint joint = Joint.of(margins.shared().get(), margins.each(), data.table());
        // A user who switched the transformations off has asked for the adjusted values as they come.
        if (links.stream().allMatch(link -> link.kept() != null)) {
            joint.enforce(constraint, data.table());
        }
        return joint;
    }

    public Estimate infer(Observation observation) {
        Problem problem = problem(observation);
        Margins margins = margins(problem);
        Joint joint = joint(margins);
        List<Warning> warnings =
                new ArrayList<>(Neighbours.of(cloud, problem.observed()).warnings(observation));
        warnings.addAll(data.warnings());
        warnings.addAll(cloud.warnings());
        warnings.addAll(problem.warnings());
        warnings.addAll(doubts(margins.each()));
        return new Estimate(
                problem, observation, margins.each(), joint, constraint, margins.recipe(), List.copyOf(warnings));
    }

    private Margins margins(Problem problem) {
        if (weighed != null) {
            List<Margin> each = IntStream.range(0, links.size())
                    .mapToObj(q -> weighed.margin(q, problem.observed(), priors.get(q)))
                    .toList();
            return new Margins(each, () -> weighed.shared(each), each.get(0).adjustment());
        }
        Decision.All decisions = ScoreSelection.select(problem);
        AdjustedSamples samples = new AdjustedSamples(problem, decisions, constraint);
        List<Margin> each = IntStream.range(0, links.size())
                .mapToObj(q -> new Margin(
                        data.table().targets().get(q),
                        samples.own(q),
                        priors.get(q),
                        new Margin.Windowed(decisions.each().get(q))))
                .toList();
        return new Margins(each, () -> samples.shared(each), decisions.recipe());
    }

    private static List<Warning> doubts(List<Margin> margins) {
        List<Warning> warnings = new ArrayList<>();
        double least =
                margins.stream().mapToDouble(Margin::effectiveSampleSize).min().orElseThrow();
        if (least < FEW_ROWS) {
            warnings.add(new Warning(
                    "low-effective-sample-size",
                    "The posterior rests on an effective " + Numbers.show(least, 2)
                            + " rows, too few for its tails. Simulate more, or accept more."));
        }
        List<String> escaped = margins.stream()
                .filter(margin -> {
                    Support support = margin.target().support();
                    WeightedSample sample = margin.smoothed().sample();
                    return sample.below(support.lower()) + 1 - sample.below(Math.nextUp(support.upper())) > 0.01;
                })
                .map(Margin::name)
                .toList();
        if (!escaped.isEmpty()) {
            warnings.add(new Warning(
                    "outside-support",
                    "Over 1% of the adjusted values of " + Names.list(escaped)
                            + " lie where the prior has none. --param-transform auto keeps them inside."));
        }
        return warnings;
    }
}
