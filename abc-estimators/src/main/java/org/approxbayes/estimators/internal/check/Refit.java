package org.approxbayes.estimators.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.estimators.internal.numerics.ranks.Ranks;
import org.approxbayes.estimators.internal.numerics.ranks.Trial;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Tests an estimator that holds out no rows of its own. It is fitted once more, without some rows, for all observations. */
final class Refit {
    /** One row in this many is held out. */
    private static final int FOLDS = 10;

    /** Each costs one answer. On this many, intervals that are half as wide as they should be never pass. */
    private static final int CASES = 100;

    /** This bounds the cost on a large table, where the test is then on the severe side. */
    private static final int MOST_ROWS = 200_000;

    /** An answer is thinned to this many points, which bounds the memory and leaves ranks exact. */
    private static final int POINTS = 1000;

    /** Tells this use of a row's lot from the others. */
    private static final long SALT = 4;

    /** {@code inference} is null if the estimator refuses the smaller table. */
    private record Fitted(int[] heldOut, @Nullable Inference inference) {}

    private final Inference whole;
    private final Memo<String, Fitted> fitted = new Memo<>();

    Refit(Inference whole) {
        this.whole = whole;
    }

    private Fitted fit() {
        int[] order = Vectors.smallest(whole.data().table().lots(SALT), MOST_ROWS);
        int[] heldOut = Arrays.copyOf(order, order.length / FOLDS);
        try {
            return new Fitted(
                    heldOut,
                    heldOut.length < Ranks.FEWEST_ROWS
                            ? null
                            : new Inference(
                                    whole.estimator(),
                                    whole.data()
                                            .subset(Arrays.stream(order, heldOut.length, order.length)
                                                    .sorted()
                                                    .toArray())
                                            .quiet()));
        } catch (InputException e) {
            return new Fitted(heldOut, null);
        }
    }

    HeldOutRanks ranks(Observation observation) {
        Fitted rest = fitted.get("", this::fit);
        Inference inference = rest.inference();
        if (inference == null) {
            return new HeldOutRanks(List.of());
        }
        TrainingData data = whole.data();
        Table table = data.table();
        double[] squares = data.cloud().plain(observation.in(data.statistics())).squaredDistances();
        int[] near = Vectors.gather(rest.heldOut(), Vectors.smallest(Vectors.gather(squares, rest.heldOut()), CASES));
        List<Optional<Trial>> answers = data.workers().map(near.length, i -> trial(inference, table, near[i]));
        List<Trial> trials = answers.stream().flatMap(Optional::stream).toList();
        int[] varying = Vectors.where(
                table.targets().size(), q -> Vectors.min(data.values()[q]) < Vectors.max(data.values()[q]));
        int[] free = Arrays.stream(varying).filter(q -> !data.derived(q)).toArray();
        return HeldOutRanks.of(
                trials,
                table.weights(Vectors.gather(
                        near, Vectors.where(near.length, i -> answers.get(i).isPresent()))),
                table.targetNames(),
                varying,
                Trial.joint(free.length)
                        ? data.workers()
                                .map(
                                        trials.size(),
                                        i -> new Trial(
                                                        Vectors.pick(
                                                                trials.get(i).points(), free),
                                                        trials.get(i).weights())
                                                .distances())
                        : null,
                RandomStream.of(data.seed(), RandomStream.Use.CHECK));
    }

    /** Empty if the estimator refuses this row as an observation. */
    private static Optional<Trial> trial(Inference inference, Table table, int row) {
        try {
            JointSample joint = inference
                    .estimate(Observation.of("", table.statistics(), Vectors.row(table.columns(), row)))
                    .joint();
            double[] counts = Vectors.thinned(joint.weights(), POINTS, new RandomStream(table.fingerprint(row), 0));
            int[] points = Vectors.where(counts.length, i -> counts[i] > 0);
            return Optional.of(Trial.of(
                    Vectors.row(table.targetValues(), row),
                    Vectors.gather(joint.values(), points),
                    Vectors.gather(counts, points)));
        } catch (InputException e) {
            return Optional.empty();
        }
    }
}
