package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The density network's loss for one point, written as plainly as can be and in double precision: the tuned code's oracle. */
record PlainDensity(Wiring wiring, int context, int targets, int components) {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    double[] outputs(double[] weights, double[] inputs) {
        double[] nodes = new double[wiring.nodes];
        nodes[0] = 1;
        System.arraycopy(inputs, 0, nodes, 1, wiring.inputs);
        for (Wiring.Layer layer : wiring.layers) {
            for (int u = 0; u < layer.units(); u++) {
                double x = 0;
                for (int k = 0; k < layer.reach()[u]; k++) {
                    x += weights[layer.start()[u] + k] * nodes[layer.sources()[k]];
                }
                nodes[layer.first() + u] = layer.equals(wiring.last()) ? x : x * (1 + x / Math.sqrt(4 + x * x)) / 2;
            }
        }
        return Arrays.copyOfRange(nodes, wiring.last().first(), wiring.nodes);
    }

    /** {@code point} is the inputs, and then how far the first target reaches below and above. */
    double loss(double[] weights, double[] point) {
        double[] outputs = outputs(weights, point);
        double loss = 0;
        for (int j = 0; j < targets; j++) {
            double value = point[context + j];
            double below = j == 0 ? point[wiring.inputs] : 0;
            double above = j == 0 ? point[wiring.inputs + 1] : 0;
            double density = 0;
            double shares = 0;
            for (int at = 3 * j * components; at < 3 * (j + 1) * components; at += 3) {
                double share = Math.exp(outputs[at] / Math.hypot(1, outputs[at] / 8));
                double sd = Math.exp(outputs[at + 2] / Math.hypot(1, outputs[at + 2] / 8));
                double z = (value - outputs[at + 1]) / sd;
                density += share
                        * (below + above > 0
                                ? NORMAL.probability(z - below / sd, z + above / sd) / (below + above)
                                : NORMAL.density(z) / sd);
                shares += share;
            }
            loss -= Math.log(density / shares);
        }
        return loss;
    }
}
