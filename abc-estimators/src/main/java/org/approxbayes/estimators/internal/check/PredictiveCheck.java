package org.approxbayes.estimators.internal.check;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.results.internal.PredictiveResult;
import org.approxbayes.support.internal.Names;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** Compares statistics simulated at draws from the posterior with the observed ones. */
public final class PredictiveCheck {
    static final String CODE = "predictive-misfit";

    /** The chance of a false alarm, shared among the statistics. */
    private static final double SMALL = 0.01;

    private PredictiveCheck() {}

    /** Each p-value is twice the smaller tail at the observed value. */
    public static PredictiveResult of(Table simulated, Observation observation) {
        Map<String, Double> values = new LinkedHashMap<>();
        double[] observed = observation.in(simulated.statistics());
        for (int j = 0; j < observed.length; j++) {
            double at = observed[j];
            long tail = Math.min(
                    Arrays.stream(simulated.columns()[j]).filter(x -> x <= at).count(),
                    Arrays.stream(simulated.columns()[j]).filter(x -> x >= at).count());
            values.put(simulated.statistics().get(j), Math.min(1, 2 * (tail + 1.0) / (simulated.rows() + 1)));
        }
        return new PredictiveResult(simulated, observation, values);
    }

    public static Optional<Warning> warning(PredictiveResult result) {
        Table simulated = result.simulated();
        // A value beyond every simulation counts however few they are.
        double limit =
                Math.max(SMALL / simulated.statistics().size(), simulated.rows() >= 100 ? 2.0 / simulated.rows() : 0);
        List<String> missed = result.pValues().entrySet().stream()
                .filter(p -> p.getValue() <= limit)
                .map(Map.Entry::getKey)
                .toList();
        return missed.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        CODE,
                        "Simulations from the posterior do not reproduce the observed " + Names.list(missed)
                                + ". The model may be wrong."));
    }
}
