package org.approxbayes.estimators.internal.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.api.JointSample;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/**
 * A posterior predictive check that costs no simulation. For each draw from the posterior it takes the row of the table whose
 * parameters are nearest. Those spread more than new simulations would, so the check errs on the side of silence.
 */
final class StoredPredictive {
    private static final int DRAWS = 500;

    /** The rows to choose from, which bounds the cost. */
    private static final int MOST_ROWS = 20_000;

    /**
     * The observation must be further beyond the last row than that is beyond the tenth last. Under an exponential tail, a sound
     * model does that once in 2,500 times for each statistic. The margin grows with the log of their number, which keeps all
     * together under once in 100 times.
     */
    private static final int TAIL = 10;

    private StoredPredictive() {}

    static Optional<Warning> warning(TrainingData data, JointSample joint, Observation observation) {
        Table table = data.table();
        int[] pool = table.canonicalSample(MOST_ROWS);
        int[] parameters = Arrays.stream(data.constraint().positions())
                .filter(q -> Vectors.sd(joint.values()[q], joint.weights()) > 0)
                .toArray();
        if (parameters.length == 0 || pool.length < 2 * DRAWS) {
            return Optional.empty();
        }
        int[] draws = Vectors.resample(joint.weights(), DRAWS, RandomStream.of(data.seed(), RandomStream.Use.CHECK));
        double[][] theirs = scaled(Vectors.gather(data.values(), pool), parameters, joint);
        double[][] ours = scaled(Vectors.gather(joint.values(), draws), parameters, joint);
        BitSet taken = new BitSet();
        for (int i = 0; i < DRAWS; i++) {
            double[] nearness = Vectors.shifted(Vectors.squaredDistances(theirs, Vectors.row(ours, i)), 0, -1);
            taken.stream().forEach(k -> nearness[k] = Double.NEGATIVE_INFINITY);
            taken.set(Vectors.argmax(nearness));
        }
        int[] rows = taken.stream().map(k -> pool[k]).toArray();
        double[] observed = observation.in(data.statistics());
        List<String> missed = IntStream.range(0, observed.length)
                .filter(j -> beyond(
                        observed[j],
                        Vectors.gather(data.columns()[j], rows),
                        Math.max(1, Math.log(observed.length) / 2)))
                .mapToObj(data.statistics()::get)
                .toList();
        return missed.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        PredictiveCheck.CODE,
                        "None of the " + rows.length
                                + " simulations nearest to the posterior comes close to the observed "
                                + Names.list(missed)
                                + ". The model may be wrong. --predictive 500 shows how it misses."));
    }

    private static double[][] scaled(double[][] values, int[] parameters, JointSample joint) {
        return Arrays.stream(parameters)
                .mapToObj(q -> Vectors.shifted(values[q], 0, 1 / Vectors.sd(joint.values()[q], joint.weights())))
                .toArray(double[][]::new);
    }

    private static boolean beyond(double observed, double[] values, double margin) {
        Arrays.sort(values);
        int last = values.length - 1;
        int inner = Math.min(last, TAIL - 1);
        return observed - values[last] > margin * (values[last] - values[last - inner])
                || values[0] - observed > margin * (values[inner] - values[0]);
    }
}
