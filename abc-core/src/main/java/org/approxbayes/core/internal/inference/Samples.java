package org.approxbayes.core.internal.inference;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.selection.Problem;
import org.approxbayes.core.internal.selection.Recipe;
import org.approxbayes.core.internal.support.Vectors;
import org.jspecify.annotations.Nullable;

/** Applies the chosen recipes, each once for all the quantities that use it. */
final class Samples {
    private static final int ROWS_PER_PAIR = 30;

    private final Problem problem;
    private final Decision.All decisions;
    private final Constraint constraint;
    private final Map<Integer, Adjusted> own = new HashMap<>();
    private @Nullable List<Adjusted> shared;

    Samples(Problem problem, Decision.All decisions, Constraint constraint) {
        this.problem = problem;
        this.decisions = decisions;
        this.constraint = constraint;
    }

    private Recipe recipe(int target) {
        return decisions.each().get(target).recipe();
    }

    private boolean scored() {
        return decisions.recipe().equals("score");
    }

    /** The sample behind a quantity's margin. */
    Adjusted own(int target) {
        Recipe recipe = recipe(target);
        if (!own.containsKey(target)) {
            boolean joint = scored() && recipe.equals(decisions.shared());
            int[] targets = Vectors.where(problem.links().size(), q -> recipe(q).equals(recipe));
            List<Adjusted> samples = joint
                    ? Arrays.stream(targets).mapToObj(inSharedWindow()::get).toList()
                    : Adjusted.of(problem, recipe, targets);
            IntStream.range(0, targets.length).forEach(t -> own.put(targets[t], samples.get(t)));
        }
        Adjusted sample = requireNonNull(own.get(target));
        return problem.options().recalibrate ? Recalibration.apply(problem, recipe, target, sample) : sample;
    }

    /** The samples that give the joint one its dependence. Under the paper's recipe, a margin in the shared window is its own. */
    List<Adjusted> shared(List<Margin> margins) {
        List<Adjusted> cut = scored() ? inSharedWindow() : List.of();
        int count = margins.size();
        // If only their dependence is wanted, and the bounds leave too few rows to show it, those beyond the bounds
        // count too.
        if (scored()
                && IntStream.range(0, count).noneMatch(q -> recipe(q).equals(decisions.shared()))
                && Vectors.effectiveSize(cut.get(0).weights()) < ROWS_PER_PAIR * count * count) {
            return cut.stream()
                    .map(sample -> sample.with(
                            sample.values(), decisions.shared().window().weights()))
                    .toList();
        }
        return IntStream.range(0, margins.size())
                .mapToObj(q -> !scored()
                                && recipe(q).window().equals(decisions.shared().window())
                        ? margins.get(q).adjusted()
                        : inSharedWindow().get(q))
                .toList();
    }

    private List<Adjusted> inSharedWindow() {
        if (shared == null) {
            List<Adjusted> all = Adjusted.of(problem, decisions.shared(), problem.allTargets());
            shared = scored() && constraint.prior() != null ? allowed(all) : all;
        }
        return shared;
    }

    /** Rows adjusted across a constraint lose their weight, as those adjusted out of the support do. */
    private List<Adjusted> allowed(List<Adjusted> samples) {
        double[][] values = samples.stream().map(Adjusted::values).toArray(double[][]::new);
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
