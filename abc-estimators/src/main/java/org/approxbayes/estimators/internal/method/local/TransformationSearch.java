package org.approxbayes.estimators.internal.method.local;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Transformation;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** Finds the transformations with the lowest criterion: among all combinations if they are few, and greedily if not. */
public final class TransformationSearch {
    /** Three transformations of five statistics. */
    private static final int EXHAUSTIVE = 243;
    /** A pass that changes nothing ends the search, so this only bounds its cost. */
    private static final int MAX_PASSES = 3;
    /** A candidate must win by more than rounding, so that of equivalent ones the plainest is kept. */
    private static final double MARGIN = 1 - 1e-9;

    private final Problem problem;
    private final int count;
    private final Function<Space, Window> windowOf;
    private final List<List<Transformation>> offers;
    private final Map<List<Transformation>, double[]> scores = new ConcurrentHashMap<>();
    private final List<Transformation> plain;

    /** The best choice, and every choice tried with its score, in the order tried. */
    public record Result(List<Transformation> best, Map<List<Transformation>, Double> tried) {}

    /** {@code count} is the number of rows that {@code windowOf} should hold, or 0 if it has none. */
    public TransformationSearch(Problem problem, int count, Function<Space, Window> windowOf) {
        this.count = count;
        this.problem = problem;
        this.windowOf = windowOf;
        this.offers = offers(problem);
        this.plain = Collections.nCopies(offers.size(), Transformations.IDENTITY);
    }

    private static List<List<Transformation>> offers(Problem problem) {
        List<Transformation> all = Stream.concat(
                        Stream.of(Transformations.IDENTITY),
                        problem.method().extensions().all(Transformation.class).stream()
                                .filter(t -> !Transformations.isIdentity(t)))
                .toList();
        return problem.workers()
                .map(
                        problem.observed().length,
                        j -> all.stream()
                                .filter(t -> Transformations.isIdentity(t)
                                        || problem.cloud().axis(j, t).usable(problem.observed()[j]))
                                .toList());
    }

    /** Whether every combination is tried, given what each statistic can take. */
    public static boolean exhaustible(List<List<Transformation>> offers) {
        return offers.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) <= EXHAUSTIVE;
    }

    /** All that a search will try; empty if it is greedy. */
    public static Optional<List<List<Transformation>>> exhaustive(Problem problem) {
        return Optional.of(offers(problem))
                .filter(TransformationSearch::exhaustible)
                .map(TransformationSearch::combinations);
    }

    private static List<List<Transformation>> combinations(List<List<Transformation>> offers) {
        List<List<Transformation>> all = List.of(List.of());
        for (List<Transformation> offer : offers) {
            all = all.stream()
                    .flatMap(start -> offer.stream()
                            .map(next -> Stream.concat(start.stream(), Stream.of(next))
                                    .toList()))
                    .toList();
        }
        return all;
    }

    /** One result for each objective, which turns the targets' scores into one number. */
    public List<Result> search(List<ToDoubleFunction<double[]>> objectives) {
        Workers workers = problem.workers();
        if (!exhaustible(offers)) {
            return workers.map(objectives.size(), i -> greedy(objectives.get(i)));
        }
        List<List<Transformation>> candidates = combinations(offers);
        workers.forEach(candidates.size(), i -> score(candidates.get(i)));
        return objectives.stream()
                .map(objective -> best(plain, candidates, objective, new LinkedHashMap<>()))
                .toList();
    }

    private Result greedy(ToDoubleFunction<double[]> objective) {
        Result result = best(plain, List.of(), objective, new LinkedHashMap<>());
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            List<Transformation> before = result.best();
            for (int j = 0; j < offers.size(); j++) {
                List<List<Transformation>> changes = new ArrayList<>();
                for (Transformation transformation : offers.get(j)) {
                    List<Transformation> changed = new ArrayList<>(result.best());
                    changed.set(j, transformation);
                    changes.add(changed);
                }
                problem.workers().forEach(changes.size(), i -> score(changes.get(i)));
                result = best(result.best(), changes, objective, result.tried());
            }
            if (before.equals(result.best())) {
                break;
            }
        }
        return result;
    }

    private Result best(
            List<Transformation> start,
            List<List<Transformation>> candidates,
            ToDoubleFunction<double[]> objective,
            Map<List<Transformation>, Double> tried) {
        List<Transformation> best = start;
        double least = tried.computeIfAbsent(start, key -> objective.applyAsDouble(score(key)));
        for (List<Transformation> candidate : candidates) {
            double value = tried.computeIfAbsent(candidate, key -> objective.applyAsDouble(score(key)));
            if (value < least - Math.abs(least) * (1 - MARGIN)) {
                best = candidate;
                least = value;
            }
        }
        return new Result(best, tried);
    }

    /** Infinite for a candidate that puts so many rows infinitely far that its window is short. */
    private double[] score(List<Transformation> candidate) {
        double[] known = scores.get(candidate);
        if (known != null) {
            return known;
        }
        Space space = problem.space(candidate);
        Window window = windowOf.apply(space);
        boolean usable = window.weighty() >= 2 * (space.dimension() + 1)
                && window.size() >= Math.min(count, problem.table().rows() / 2);
        double[] score = usable
                ? problem.method()
                        .transformationCriterion()
                        .score(problem.rows(space, window, problem.links(), problem.allTargets()))
                : Vectors.filled(problem.links().size(), Double.POSITIVE_INFINITY);
        scores.put(candidate, score);
        return score;
    }

    /** The candidates as a table; only the best few if they are many. */
    public static List<Decision.Score> table(Result result, List<String> statistics) {
        List<Map.Entry<List<Transformation>, Double>> rows = result.tried().entrySet().stream()
                .filter(row -> Double.isFinite(row.getValue()))
                .toList();
        Stream<Map.Entry<List<Transformation>, Double>> shown = statistics.size() <= 5 && rows.size() <= EXHAUSTIVE
                ? rows.stream()
                : rows.stream().sorted(Map.Entry.comparingByValue()).limit(30);
        return shown.map(row -> {
                    Map<String, String> settings = new LinkedHashMap<>();
                    IntStream.range(0, statistics.size())
                            .forEach(j -> settings.put(
                                    statistics.get(j), row.getKey().get(j).name()));
                    return new Decision.Score(
                            describe(settings),
                            settings,
                            row.getValue(),
                            row.getKey().equals(result.best()));
                })
                .toList();
    }

    /** As "log(rho), S"; with many statistics, only those transformed. */
    static String describe(Map<String, String> transformations) {
        List<String> terms = transformations.entrySet().stream()
                .filter(t -> transformations.size() <= 4 || !t.getValue().equals("identity"))
                .map(t -> t.getValue().equals("identity") ? t.getKey() : t.getValue() + "(" + t.getKey() + ")")
                .toList();
        return terms.isEmpty() ? "untransformed" : String.join(", ", terms);
    }
}
