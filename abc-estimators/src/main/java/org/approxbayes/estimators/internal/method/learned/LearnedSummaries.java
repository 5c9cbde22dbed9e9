package org.approxbayes.estimators.internal.method.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.numerics.algebra.LeastSquares;
import org.approxbayes.estimators.internal.numerics.neural.ConditionalDensity;
import org.approxbayes.estimators.internal.numerics.neural.LinearPart;
import org.approxbayes.estimators.internal.numerics.neural.TrainingPlan;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/**
 * A few summaries in place of many statistics: the mean and the log SD of each quantity, as networks predict them.
 *
 * <p>The rows are cut into folds, and each row's summaries come from the network that did not learn from it. They are thus no
 * more telling than an observation's will be, which is the mean of all the networks'.
 */
final class LearnedSummaries {
    /** Each network learns from 80% of the rows. */
    private static final int FOLDS = 5;

    /** A summary is kept if what it adds has this SD, which is worth about a hundredth of a nat. */
    private static final double WORTHWHILE = 0.12;

    /** What a network sees. One that sees every input can find any pattern, but learns much noise. */
    private enum View {
        ALL,
        LINEAR_AND_POOLED,
        POOLED
    }

    /** A network with the way to its inputs. */
    private record Member(View view, UnaryOperator<double[][]> inputs, ConditionalDensity network) {
        double[][] moments(double[][] all) {
            return network.moments(inputs.apply(all));
        }
    }

    private final List<Member> members;
    private final int[] kept;

    /** {@code [summary][row]}, for the rows that were learned from. */
    final double[][] ofRows;

    /** The last {@code pooled} of the {@code inputs} are the features of series. */
    LearnedSummaries(double[][] inputs, int pooled, double[][] targets, Schedule schedule, Workers workers) {
        // These networks are simpler than a density's, and begin to learn noise sooner.
        List<TrainingPlan> folds = schedule.take(FOLDS, FOLDS, schedule.effort().steps(inputs.length) * 2 / 3);
        // The first fold decides the view.
        List<View> views = pooled > 0 ? List.of(View.values()) : List.of(View.ALL, View.LINEAR_AND_POOLED);
        Member first = schedule
                .run(
                        Collections.nCopies(views.size(), folds.get(0)),
                        workers,
                        k -> train(inputs, views.get(k), pooled, targets, folds.get(0)))
                .stream()
                .min(Comparator.comparingDouble(member -> member.network().loss()))
                .orElseThrow();

        members = Stream.concat(
                        Stream.of(first),
                        schedule
                                .run(
                                        folds.subList(1, FOLDS),
                                        workers,
                                        k -> train(inputs, first.view(), pooled, targets, folds.get(k + 1)))
                                .stream())
                .toList();
        double[][] moments = new double[2 * targets.length][targets[0].length];
        workers.forEach(FOLDS, f -> {
            int[] rows = folds.get(f).checking();
            double[][] own = members.get(f).moments(Vectors.gather(inputs, rows));
            IntStream.range(0, own.length).forEach(k -> Vectors.scatter(own[k], rows, moments[k]));
        });
        kept = worthwhile(moments);
        ofRows = Vectors.pick(moments, kept);
    }

    private static Member train(double[][] inputs, View view, int pooled, double[][] targets, TrainingPlan plan) {
        UnaryOperator<double[][]> features = all -> Arrays.copyOfRange(all, all.length - pooled, all.length);
        UnaryOperator<double[][]> seen = switch (view) {
            case ALL -> UnaryOperator.identity();
            case POOLED -> features;
            case LINEAR_AND_POOLED -> {
                LinearPart linear = LinearPart.fit(inputs, targets, plan.training(), false);
                yield all -> LinearPart.joined(
                        IntStream.range(0, linear.sds().length)
                                .mapToObj(j -> linear.predict(j, all))
                                .toArray(double[][]::new),
                        features.apply(all));
            }
        };
        return new Member(view, seen, ConditionalDensity.trainNormals(seen.apply(inputs), targets, plan));
    }

    /**
     * Means that vary, and log SDs that the summaries before them do not give. One that did follow from the others would make
     * the likelihood a thin sheet, in which small errors count for much.
     */
    private static int[] worthwhile(double[][] moments) {
        int quantities = moments.length / 2;
        double[] ones = Vectors.filled(moments[0].length, 1);
        List<Integer> kept = new ArrayList<>();
        for (int k = 0; k < moments.length; k++) {
            double[][] terms = kept.stream()
                    .map(j -> moments[j])
                    .flatMap(x -> Stream.of(x, Vectors.times(x, x), Vectors.times(x, Vectors.times(x, x))))
                    .toArray(double[][]::new);
            double[] added = k < quantities || terms.length == 0
                    ? moments[k]
                    : Vectors.minus(
                            moments[k],
                            new LeastSquares(terms, ones, 0).solve(moments[k]).at(terms, ones.length));
            if (Vectors.sd(added) > WORTHWHILE) {
                kept.add(k);
            }
        }
        return kept.isEmpty()
                ? Vectors.range(quantities)
                : kept.stream().mapToInt(Integer::intValue).toArray();
    }

    /** {@code [summary][point]}, for points that were not learned from. */
    double[][] of(double[][] inputs) {
        List<double[][]> each =
                members.stream().map(member -> member.moments(inputs)).toList();
        return Arrays.stream(kept)
                .mapToObj(k ->
                        Ensembles.mean(each.stream().map(moments -> moments[k]).toArray(double[][]::new)))
                .toArray(double[][]::new);
    }
}
