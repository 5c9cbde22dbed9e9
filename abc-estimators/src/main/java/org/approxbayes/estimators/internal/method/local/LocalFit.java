package org.approxbayes.estimators.internal.method.local;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.MarginalFit;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.numerics.regression.InverseLinear;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.window.Cloud;

/** A table made ready for local regressions. */
public final class LocalFit extends MarginalFit {
    private final TrainingData data;
    private final Method method;
    private final Function<Problem, Decision.All> select;
    private final boolean guarded;
    private final RankScale scale;
    private final Cloud cloud;
    private final List<Link> links;
    private final List<Warning> doubts;

    /** Unless {@code guarded}, atoms and outliers get no care, as they got none from the guide that stored tables are resumed by. */
    public LocalFit(
            TrainingSet set,
            TrainingData data,
            Method method,
            Function<Problem, Decision.All> select,
            boolean guarded) {
        super(set, data.cloud(method.options().scale));
        this.data = data;
        this.method = method;
        this.select = select;
        this.guarded = guarded;
        scale = new RankScale(data.table(), guarded);
        cloud = scale.table().equals(data.table())
                ? data.cloud(method.options().scale)
                : new Cloud(scale.table(), method.options().scale, data.workers());
        links = scale.links(method.options().links.of(data.table()));
        doubts = method.options().adjustment instanceof InverseLinear
                ? FlatPrior.check(scale.table().fair(), links)
                : List.of();
    }

    /** A user who switched the transformations off has asked for the adjusted values as they come. */
    static Constraint enforced(TrainingData data, List<Link> links) {
        return data.constraint().prior() == null || links.stream().allMatch(link -> link.kept() != null)
                ? data.constraint()
                : Constraint.NONE;
    }

    public Problem problem(double[] observed) {
        return new Problem(
                cloud,
                observed,
                links,
                scale,
                method,
                data.seed(),
                Collections.synchronizedSet(new LinkedHashSet<>(doubts)));
    }

    public Estimate estimate(Problem problem, Decision.All decisions) {
        return new LocalEstimate(
                data, problem, guarded ? FarRows.leftOut(decisions) : decisions, enforced(data, links));
    }

    @Override
    public Estimate estimate(double[] observed) {
        return estimate(observed, select);
    }

    public Estimate estimate(double[] observed, Function<Problem, Decision.All> recipe) {
        Problem problem = problem(observed);
        return estimate(problem, recipe.apply(problem));
    }
}
