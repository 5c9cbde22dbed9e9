package org.approxbayes.estimators.internal.method.auto;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.approxbayes.api.Settings;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.MarginalFit;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.learned.Effort;
import org.approxbayes.estimators.internal.method.learned.Networks;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.local.LocalFit;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.method.paper.PaperSelection;
import org.approxbayes.estimators.internal.method.score.ScoreSelection;
import org.approxbayes.results.internal.RecipeChoice;
import org.jspecify.annotations.Nullable;

/**
 * The default. It compares the learned estimators and the local regressions, unless the user has asked for something that only a
 * local regression has. It is then the paper's recipe if the window is fixed, and otherwise the score recipe.
 */
public final class AutomaticEstimator extends LocalEstimator {
    /** A window of a usual size cannot bear a regression on more, and only the score recipe learns summaries unasked. */
    private static final int MANY_STATISTICS = 30;

    public AutomaticEstimator() {
        this(null);
    }

    @Inject
    AutomaticEstimator(@Nullable Method method) {
        super(
                "auto",
                "the best of the learned estimators and local regressions on held-out rows",
                Stream.concat(Options.ALL.stream(), Stream.of(Effort.FACTOR)).toList(),
                method,
                AutomaticEstimator::new);
    }

    /** Whether the learned estimators are among the candidates. */
    public boolean learns() {
        return !method().customised();
    }

    /** The factor on the work that the default may spend. */
    public double effort() {
        return method().options().settings.get(Effort.FACTOR);
    }

    @Override
    public void check(List<String> quantities, List<String> statistics, long rows) {
        super.check(quantities, statistics, rows);
        Settings settings = method().options().settings;
        if (!learns() && settings.has(Effort.FACTOR)) {
            throw settings.error(
                    Effort.FACTOR,
                    "another option asks for a local regression, which trains no network. Leave out one of them.");
        }
    }

    @Override
    public boolean costlyToFit() {
        return learns() || super.costlyToFit();
    }

    @Override
    public Fit fit(TrainingSet set) {
        if (!learns()) {
            return super.fit(set);
        }
        TrainingData data = TrainingData.of(set);
        LocalFit local = new LocalFit(set, data, method(), this::select, true);
        String obstacle = Networks.obstacle(data).orElse("");
        Networks networks =
                obstacle.isEmpty() ? new Networks(data, Effort.of(data, effort()), Networks.Need.BOTH) : null;
        return new MarginalFit(set, data.cloud()) {
            @Override
            public Estimate estimate(double[] observed) {
                return networks == null
                        ? new ChosenEstimate(
                                local.estimate(observed),
                                new RecipeChoice(obstacle + ", so no network was trained.", 0, List.of()),
                                List::of)
                        : choose(networks, observed).estimate().get();
            }

            private RecipeSelection.Choice choose(Networks trained, double[] observed) {
                return RecipeSelection.choose(trained, local, observed, observed.length <= MANY_STATISTICS);
            }

            @Override
            public Optional<Function<double[], Estimate>> chosenAt(double[] centre) {
                return Optional.ofNullable(networks)
                        .map(trained -> choose(trained, centre).followed(trained, local));
            }
        };
    }

    @Override
    protected Decision.All select(Problem problem) {
        Options options = problem.options();
        boolean many =
                problem.observed().length > MANY_STATISTICS && options.adjustment == null && options.summariesAuto;
        return !options.windowFixed() || many || options.modes != null
                ? ScoreSelection.select(problem)
                : PaperSelection.select(problem);
    }

    @Override
    public boolean byPaper() {
        return method().options().windowFixed() && method().options().modes == null;
    }
}
