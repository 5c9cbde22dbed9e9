package org.approxbayes.bench.internal.random;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.bench.internal.study.ExactPosterior;
import org.approxbayes.bench.internal.study.NamedEstimator;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.wiring.Run;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.Verdict;
import org.approxbayes.estimators.internal.check.SelfChecks;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.method.forest.ForestEstimator;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.report.internal.document.PosteriorReport;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** Counts the wrong answers of each estimator on bare tables of random problems, whose exact posteriors are known. */
public final class RandomStudy {
    /** The exact quartiles are then right to 0.02 SD. */
    private static final int EXACT_SIZE = 4000;

    /** A 95% interval that holds less of the exact posterior is wrong. */
    private static final double LEAST_MASS = 0.85;

    private static final double TOO_WIDE = 1.5;

    /** One answer, by its worst parameter in each respect. */
    private record Grade(
            String recipe,
            double mass,
            boolean centred,
            double sdRatio,
            double distance,
            List<String> warnings,
            double seconds) {
        boolean wrong() {
            return mass < LEAST_MASS || !centred;
        }

        boolean wide() {
            return sdRatio > TOO_WIDE;
        }
    }

    private static final RunRecord RECORD =
            new RunRecord("", 0, 0, Origin.MEMORY, null, 0, Map.of(), List.of(), Map.of(), "", List.of());

    private RandomStudy() {}

    public static Study run(StudyOptions conditions) {
        Study study = new Study("Random problems", conditions);
        int problems = conditions.replicates(200, 2);
        int rows = conditions.size(conditions.simulations, 20_000, 600);
        List<NamedEstimator> estimators = conditions.estimators.isEmpty()
                ? conditions.abc().extensions(PosteriorEstimator.class).stream()
                        .filter(estimator -> !(estimator instanceof ForestEstimator))
                        .map(estimator -> new NamedEstimator(
                                estimator.name(), Estimator.auto().recipe(estimator.name()), List.of(), List.of()))
                        .toList()
                : conditions.estimators;
        List<List<Grade>> grades =
                conditions.repeat("Random problems", problems, r -> solve(conditions, r, rows, estimators));
        ReportTable counts = new ReportTable(
                "estimator",
                "wrong",
                "silently wrong",
                "too wide",
                "right but warned",
                "median distance",
                "mean distance",
                "seconds");
        ReportTable each = new ReportTable(
                "problem",
                "estimator",
                "answered by",
                "wrong",
                "too wide",
                "mass",
                "SD ratio",
                "distance",
                "warnings",
                "priors; noise");
        ReportTable faults = new ReportTable("problem", "estimator", "fault", "mass", "SD ratio", "priors; noise");
        for (int e = 0; e < estimators.size(); e++) {
            int column = e;
            List<Grade> own = grades.stream().map(row -> row.get(column)).toList();
            String name = estimators.get(e).name();
            counts.add(
                    name,
                    own.stream().filter(Grade::wrong).count(),
                    own.stream()
                            .filter(grade -> grade.wrong() && grade.warnings().isEmpty())
                            .count(),
                    own.stream().filter(Grade::wide).count(),
                    own.stream()
                            .filter(grade -> !grade.wrong() && !grade.warnings().isEmpty())
                            .count(),
                    Spread.of(own, Grade::distance).median(),
                    Spread.of(own, Grade::distance).mean(),
                    Spread.of(own, Grade::seconds).mean());
            for (int r = 0; r < problems; r++) {
                Grade grade = own.get(r);
                String problem = new RandomProblem(conditions.seedOf(r)).toString();
                each.add(
                        r + 1,
                        name,
                        grade.recipe(),
                        grade.wrong() ? 1 : 0,
                        grade.wide() ? 1 : 0,
                        grade.mass(),
                        grade.sdRatio(),
                        grade.distance(),
                        Names.list(grade.warnings()),
                        problem);
                if (e == 0 && (grade.wrong() || grade.wide())) {
                    faults.add(
                            r + 1,
                            grade.recipe(),
                            grade.wrong() ? "wrong" : "too wide",
                            grade.mass(),
                            grade.sdRatio(),
                            problem);
                }
            }
        }
        study.say(problems + " problems, each a bare table of " + Numbers.grouped(rows)
                + " rows and one observation. An answer is wrong if for any parameter"
                + " its 95% interval holds under 85% of the exact mass, or its median lies outside the exact quartiles; and silently so if it has no warning."
                + " It is too wide if an SD is over 1.5 times the exact one. The distance is the mean gap between its percentiles and the exact ones,"
                + " in exact SDs, for the worst parameter. Seconds are on one thread.");
        study.table("estimators", counts);
        study.section("The faults of " + estimators.get(0).name());
        study.table("faults", faults);
        study.data("answers", each);
        return study;
    }

    private static List<Grade> solve(
            StudyOptions conditions, int replicate, int rows, List<NamedEstimator> estimators) {
        long seed = conditions.seedOf(replicate);
        RandomProblem problem = new RandomProblem(seed);
        RandomGenerator random = new RandomStream(seed, 1);
        double[] observed = problem.simulate(problem.parameters(random), random);
        ExactPosterior exact = ExactPosterior.of(
                problem::parameters,
                parameters -> problem.logLikelihood(parameters, observed),
                EXACT_SIZE,
                new RandomStream(seed, 2));
        double[][] parameters =
                Stream.generate(() -> problem.parameters(random)).limit(rows).toArray(double[][]::new);
        double[][] values = Vectors.transpose(parameters);
        // Names in random order, since estimators take the statistics in the order of their names.
        List<String> names = Arrays.stream(Vectors.shuffled(Vectors.range(observed.length), random))
                .mapToObj(j -> "s_" + (char) ('a' + j))
                .toList();
        Table table = new Table(
                IntStream.range(0, values.length)
                        .mapToObj(j -> Target.bare("p" + (j + 1), values[j]))
                        .toList(),
                names,
                Vectors.transpose(Arrays.stream(parameters)
                        .map(row -> problem.simulate(row, random))
                        .toArray(double[][]::new)));
        Observation observation = Observation.of("", names, observed);
        return estimators.stream()
                .map(named -> {
                    long start = System.nanoTime();
                    Run run = named.wire(seed, conditions.plugins, 1);
                    Inference inference = run.get(RunEstimator.class).fit(Dataset.of(table), Constraint.NONE);
                    PosteriorResult result =
                            new SelfChecks(inference).checked(observation, inference.estimate(observation), false);
                    Verdict verdict = run.get(Checks.class)
                            .prepare(inference.data())
                            .check(observation.values(), new PosteriorReport(result, RECORD, Workers.SERIAL));
                    return grade(
                            result,
                            Stream.of(verdict.observationWarnings(), result.warnings(), verdict.warnings())
                                    .flatMap(List::stream)
                                    .toList(),
                            exact,
                            (System.nanoTime() - start) / 1e9);
                })
                .toList();
    }

    private static Grade grade(PosteriorResult result, List<Warning> warnings, ExactPosterior exact, double seconds) {
        double mass = 1;
        boolean centred = true;
        double sdRatio = 0;
        double distance = 0;
        for (int j = 0; j < exact.values().length; j++) {
            Marginal ours = result.quantities().get(j).marginal();
            WeightedSample truth = exact.margin(j);
            mass = Math.min(mass, truth.below(Math.nextUp(ours.quantile(0.975))) - truth.below(ours.quantile(0.025)));
            centred &= ours.quantile(0.5) >= truth.quantile(0.25) && ours.quantile(0.5) <= truth.quantile(0.75);
            // A posterior that is all on one value has no SD to compare with, so a hundredth of the prior's stands in.
            double sd = Math.max(
                    truth.sd(), Vectors.sd(result.table().targets().get(j).values()) / 100);
            sdRatio = Math.max(sdRatio, ours.sd() / sd);
            distance = Math.max(
                    distance,
                    IntStream.range(1, 100)
                                    .mapToDouble(k -> Math.abs(ours.quantile(k / 100.0) - truth.quantile(k / 100.0)))
                                    .average()
                                    .orElseThrow()
                            / sd);
        }
        return new Grade(
                result.recipe(),
                mass,
                centred,
                sdRatio,
                distance,
                warnings.stream().map(Warning::code).toList(),
                seconds);
    }
}
