package org.approxbayes.core.internal.diagnostics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.posterior.Warning;

/** Statistics simulated at draws from the posterior, beside the observed ones. */
public record PredictiveCheck(Table simulated, Observation observation) {
    private static final double SMALL = 0.01;

    /** For each statistic, twice the smaller tail at the observed value. */
    public Map<String, Double> pValues() {
        Map<String, Double> values = new LinkedHashMap<>();
        double[] observed = observation.in(simulated.statistics());
        for (int j = 0; j < observed.length; j++) {
            double at = observed[j];
            long tail = Math.min(
                    Arrays.stream(simulated.columns()[j]).filter(x -> x <= at).count(),
                    Arrays.stream(simulated.columns()[j]).filter(x -> x >= at).count());
            values.put(simulated.statistics().get(j), Math.min(1, 2 * (tail + 1.0) / (simulated.rows() + 1)));
        }
        return values;
    }

    public Optional<Warning> warning() {
        // A value beyond every simulation counts however few they are.
        double limit =
                Math.max(SMALL / simulated.statistics().size(), simulated.rows() >= 100 ? 2.0 / simulated.rows() : 0);
        List<String> missed = pValues().entrySet().stream()
                .filter(p -> p.getValue() <= limit)
                .map(Map.Entry::getKey)
                .toList();
        return missed.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        "predictive-misfit",
                        "Simulations from the posterior do not reproduce the observed " + Names.list(missed)
                                + ". The model may be wrong."));
    }
}
