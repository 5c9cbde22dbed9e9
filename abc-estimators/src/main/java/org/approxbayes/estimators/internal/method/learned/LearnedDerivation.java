package org.approxbayes.estimators.internal.method.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Derivation;
import org.approxbayes.results.internal.Density;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/**
 * Explains one quantity's learned posterior. It has the fields of a local regression, so that a program can read any result alike.
 *
 * @param values the quantity's, at the sample's points
 * @param heldOut is worked out once for all quantities
 */
record LearnedDerivation(
        String method,
        Networks networks,
        double[] observed,
        LearnedSample sample,
        int quantity,
        double[] values,
        Supplier<Predictions> heldOut)
        implements Derivation {
    private List<String> idle() {
        List<String> names = new ArrayList<>(networks.data.statistics());
        Arrays.stream(networks.inputs.used())
                .mapToObj(networks.data.statistics()::get)
                .forEach(names::remove);
        return names;
    }

    @Override
    public String adjustment() {
        return method;
    }

    @Override
    public Map<String, String> transformations() {
        return Derivation.untransformed(networks.data.statistics());
    }

    @Override
    public String statistics() {
        String used = idle().isEmpty()
                ? "all"
                : networks.inputs.used().length + " of "
                        + networks.data.statistics().size();
        return networks.inputs.summarised ? networks.inputs.ofRows.dimension() + " learned summaries of " + used : used;
    }

    @Override
    public Evidence evidence() {
        String reason = sample.how()
                + (idle().isEmpty() ? "" : " Left out as independent of all else: " + Names.list(idle()) + ".");
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("parameter_transformation", "none");
        fields.put("heteroscedastic", true);
        fields.put("summaries", networks.inputs.summarised ? "learned" : "none");
        fields.put("modes", 1);
        fields.put("radius", networks.nearestHeldOut(observed).radius());
        fields.put("effective_local_size", sample.localRows());
        fields.put("reason", reason);
        fields.put("networks", sample.memberLogs().length);
        fields.put("idle_statistics", idle());
        return new Evidence(fields, reason, List.of(), sample.localRows());
    }

    /** The posterior of each network alone. */
    @Override
    public Alternatives alternatives() {
        Map<String, Density> alone = new LinkedHashMap<>();
        for (double[] weights : sample.memberWeights()) {
            alone.put(
                    "network " + (alone.size() + 1),
                    AdjustedSample.plain(sample.rows(), values, weights)
                            .smoothed(networks.data.table().targets().get(quantity)));
        }
        return new Alternatives(
                alone, Stream.concat(Stream.of(method), alone.keySet().stream()).toList());
    }

    /** Of held-out rows from their posterior means. Those are found by draws from the learned posterior. */
    @Override
    public Optional<Residuals> residuals(int count) {

        Predictions predictions = heldOut.get();
        double[] means = predictions.means()[quantity];
        int[] shown = Arrays.stream(Vectors.spaced(means.length, count))
                .filter(i -> Double.isFinite(means[i]))
                .toArray();
        double[] truths = Vectors.gather(networks.data.values()[quantity], predictions.rows());
        return shown.length == 0
                ? Optional.empty()
                : Optional.of(new Residuals(
                        "posterior mean of "
                                + networks.data.quantities().get(quantity).name(),
                        Vectors.gather(means, shown),
                        "held-out residual",
                        Vectors.gather(Vectors.minus(truths, means), shown)));
    }
}
