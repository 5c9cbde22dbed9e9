package org.approxbayes.estimators.internal.numerics.neural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Which units of a network see which. Every input and unit has a degree, and a unit sees those of the layer below whose
 * degree is at most its own (Germain and others 2015). With all degrees 0 the network is an ordinary dense one.
 *
 * <p>Node 0 is the constant 1, the inputs follow, and then the units layer by layer. A layer's sources are sorted by degree,
 * so a unit sees the first so many of them, and masked weights are never stored or multiplied.
 */
public final class Wiring {
    /**
     * With the constant, the widest layer has 64 sources: 32 KB for a batch, which the first-level cache holds. Few inputs get a narrower one,
     * down to half of that, since the cost grows with the square.
     */
    private static int width(int inputs) {
        return Math.max(32, Math.min(64, 8 * (inputs / 2 + 2))) - 1;
    }

    private static final int DEPTH = 3;

    /**
     * One layer.
     *
     * @param first the node of its first unit
     * @param reach how many sources each unit sees; ascending
     * @param start where each unit's weights begin among those of the whole network
     */
    record Layer(int[] sources, int first, int[] reach, int[] start) {
        int units() {
            return reach.length;
        }
    }

    final int inputs;
    final int outputs;
    final List<Layer> layers = new ArrayList<>();
    final int nodes;
    final int weights;

    /** Degrees are ascending. With {@code direct}, the outputs see the inputs as well as the last hidden layer. */
    Wiring(int[] inputDegrees, int[] hiddenDegrees, int[] outputDegrees, boolean direct) {
        inputs = inputDegrees.length;
        outputs = outputDegrees.length;
        List<Integer> degrees = new ArrayList<>(List.of(0));
        Arrays.stream(inputDegrees).forEach(degrees::add);
        int below = 1;
        int count = 0;
        for (int l = 0; l <= DEPTH; l++) {
            int[] own = l < DEPTH ? hiddenDegrees : outputDegrees;
            int[] sources = IntStream.concat(
                            IntStream.rangeClosed(0, l == DEPTH && direct ? inputs : 0),
                            IntStream.range(below, degrees.size()))
                    .boxed()
                    .sorted(Comparator.comparing(degrees::get))
                    .mapToInt(Integer::intValue)
                    .toArray();
            int[] reach = Arrays.stream(own)
                    .map(degree -> (int) Arrays.stream(sources)
                            .filter(node -> degrees.get(node) <= degree)
                            .count())
                    .toArray();
            int[] start = new int[own.length];
            for (int u = 0; u < own.length; u++) {
                start[u] = count;
                count += reach[u];
            }
            below = degrees.size();
            layers.add(new Layer(sources, below, reach, start));
            Arrays.stream(own).forEach(degrees::add);
        }
        nodes = degrees.size();
        weights = count;
    }

    public static Wiring dense(int inputs, int outputs, boolean direct) {
        return new Wiring(new int[inputs], new int[width(inputs)], new int[outputs], direct);
    }

    /**
     * The inputs are a context and then the targets. Each target has {@code each} outputs, which see the context and the
     * targets before it. Half of the hidden units see the context alone.
     */
    static Wiring autoregressive(int context, int targets, int each) {
        int width = width(context + targets);
        int plain = targets == 1 ? width : context == 0 ? 0 : width / 2;
        return new Wiring(
                IntStream.range(0, context + targets)
                        .map(i -> Math.max(0, i - context + 1))
                        .toArray(),
                IntStream.range(0, width)
                        .map(u -> u < plain ? 0 : 1 + (u - plain) * (targets - 1) / (width - plain))
                        .toArray(),
                IntStream.range(0, targets * each).map(k -> k / each).toArray(),
                true);
    }

    Layer last() {
        return layers.get(DEPTH);
    }

    /** Hidden weights keep the signal's variance from layer to layer. Each output starts as the constant in {@code biases}. */
    float[] initial(float[] biases, RandomGenerator random) {
        float[] all = new float[weights];
        for (Layer layer : layers.subList(0, DEPTH)) {
            for (int u = 0; u < layer.units(); u++) {
                for (int k = 0; k < layer.reach()[u]; k++) {
                    all[layer.start()[u] + k] = (float) (random.nextGaussian() * Math.sqrt(2.0 / layer.reach()[u]));
                }
            }
        }
        for (int u = 0; u < outputs; u++) {
            all[last().start()[u]] = biases[u];
        }
        return all;
    }
}
