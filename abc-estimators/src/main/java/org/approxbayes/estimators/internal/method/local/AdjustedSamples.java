package org.approxbayes.estimators.internal.method.local;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Applies the chosen specifications, each once for all the quantities that use it. */
final class AdjustedSamples {
    /**
     * With fewer effective rows for each pair of quantities, the noise in their correlations adds up to a false shape.
     */
    private static final int ROWS_PER_PAIR = 30;

    private final Problem problem;
    private final Decision.All decisions;
    private final Constraint constraint;
    private final Map<Integer, AdjustedSample> own = new HashMap<>();
    private final Map<Integer, Recalibration> bends = new HashMap<>();
    private @Nullable List<AdjustedSample> shared;

    AdjustedSamples(Problem problem, Decision.All decisions, Constraint constraint) {
        this.problem = problem;
        this.decisions = decisions;
        this.constraint = constraint;
    }

    private Specification specification(int target) {
        return decisions.each().get(target).specification();
    }

    /** The sample behind a quantity's margin. */
    AdjustedSample own(int target) {
        Specification specification = specification(target);
        if (!own.containsKey(target)) {
            boolean joint = decisions.jointly() && specification.equals(decisions.shared());
            int[] targets =
                    Vectors.where(problem.links().size(), q -> specification(q).equals(specification));
            List<AdjustedSample> samples = joint
                    ? Arrays.stream(targets).mapToObj(inSharedWindow()::get).toList()
                    : specification.apply(problem, targets);
            IntStream.range(0, targets.length).forEach(t -> own.put(targets[t], samples.get(t)));
        }
        AdjustedSample sample = requireNonNull(own.get(target));
        if (!problem.options().recalibrate) {
            return sample;
        }
        Optional<Recalibration> bend = Recalibration.of(problem, specification, target);
        bend.ifPresent(found -> bends.put(target, found));
        return bend.map(found -> found.apply(sample, problem.scale().original(target)))
                .orElse(sample);
    }

    /** What becomes of a rank of the truth under the quantity's recalibration, if it has one. */
    double recalibrated(int target, double rank) {
        Recalibration bend = bends.get(target);
        return bend == null ? rank : bend.apply(rank);
    }

    /** The samples that give the joint one its dependence. Under the paper's recipe, a margin in the shared window is its own. */
    List<AdjustedSample> shared(List<Margin> margins) {
        List<AdjustedSample> cut = decisions.jointly() ? inSharedWindow() : List.of();
        int count = margins.size();
        // If only their dependence is wanted, and the bounds leave too few rows to show it, those beyond the bounds
        // count too.
        if (decisions.jointly()
                && IntStream.range(0, count).noneMatch(q -> specification(q).equals(decisions.shared()))
                && Vectors.effectiveSize(cut.get(0).weights()) < ROWS_PER_PAIR * count * count) {
            return cut.stream()
                    .map(sample -> sample.with(
                            sample.values(), decisions.shared().window().weights()))
                    .toList();
        }
        return IntStream.range(0, margins.size())
                .mapToObj(q -> !decisions.jointly()
                                && specification(q)
                                        .window()
                                        .equals(decisions.shared().window())
                        ? margins.get(q).adjusted()
                        : inSharedWindow().get(q))
                .toList();
    }

    private List<AdjustedSample> inSharedWindow() {
        if (shared == null) {
            List<AdjustedSample> all = decisions.shared().apply(problem, problem.allTargets());
            shared = decisions.jointly() && constraint.test() != null ? allowed(all) : all;
        }
        return shared;
    }

    /** Rows adjusted across a constraint lose their weight, as those adjusted out of the support do. */
    private List<AdjustedSample> allowed(List<AdjustedSample> samples) {
        double[][] values = samples.stream().map(AdjustedSample::values).toArray(double[][]::new);
        double[] before = samples.get(0).weights();
        double[] weights = IntStream.range(0, before.length)
                .mapToDouble(i -> before[i] > 0 && constraint.allows(Vectors.row(values, i)) ? before[i] : 0)
                .toArray();
        return Vectors.sum(weights) < Vectors.sum(before) / 4
                ? samples
                : samples.stream()
                        .map(sample -> sample.with(sample.values(), weights))
                        .toList();
    }
}
