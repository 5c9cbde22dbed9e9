package org.approxbayes.estimators.internal.method.forest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** Trees grown in parallel, each from its own random stream, with their out-of-bag predictions and importances. */
final class Forest {
    /** Out-of-bag rows of one tree that are predicted, and that are also permuted. */
    private static final int MAX_OUT_OF_BAG = 40_000;

    /** Out-of-bag rows that each tree measures importance on. The mean over the trees uses far more. */
    private static final int PERMUTED = 400;

    final List<Tree> trees = new ArrayList<>();
    /** {@code [row][channel]}: the votes for each class, or the sum of predictions. */
    final double[][] outOfBag;

    final int[] outOfBagTrees;
    /** The rise in out-of-bag loss when a statistic is permuted. Unlike impurity, it does not favour continuous noise. */
    final double[] importance;

    private final TreeData data;
    private final double[][] points;

    private record Grown(Tree tree, int[] rows, double[] predictions, double[] rises) {}

    Forest(TreeData data, int size, long seed, Workers workers) {
        this.data = data;
        this.points = Vectors.transpose(data.statistics());
        outOfBag = new double[data.rows()][data.channels()];
        outOfBagTrees = new int[data.rows()];
        importance = new double[data.statistics().length];
        // Sums are taken in the order of the trees, a few at a time, so that they do not depend on the threads.
        for (int batch = 32 * workers.threads(); trees.size() < size; ) {
            int first = trees.size();
            for (Grown grown :
                    workers.map(Math.min(batch, size - first), t -> grow(new RandomStream(seed, first + t)))) {
                trees.add(grown.tree());
                Vectors.addScaled(importance, 1.0 / size, grown.rises());
                for (int i = 0; i < grown.rows().length; i++) {
                    double prediction = grown.predictions()[i];
                    outOfBag[grown.rows()[i]][data.classifies() ? (int) prediction : 0] +=
                            data.classifies() ? 1 : prediction;
                    outOfBagTrees[grown.rows()[i]]++;
                }
            }
        }
    }

    private Grown grow(RandomGenerator random) {
        TreeGrower grower = new TreeGrower(data, random);
        Tree tree = grower.grow();
        int[] out = Vectors.where(data.rows(), i -> grower.counts[i] == 0);
        int[] rows = Arrays.copyOf(out, Math.min(out.length, MAX_OUT_OF_BAG));
        double[] predictions = Arrays.stream(rows)
                .mapToDouble(row -> tree.predict(points[row]))
                .toArray();
        double[] rises = new double[importance.length];
        int permuted = Math.min(PERMUTED, rows.length);
        for (int k = 0; k < permuted; k++) {
            int i = random.nextInt(rows.length);
            permute(tree, rows[i], predictions[i], points[rows[random.nextInt(rows.length)]], rises);
        }
        return new Grown(tree, rows, predictions, Vectors.shifted(rises, 0, 1.0 / Math.max(1, permuted)));
    }

    /** Only statistics on a row's path can change its leaf, and only from where they first occur. */
    private void permute(Tree tree, int row, double prediction, double[] donor, double[] rises) {
        double[] point = points[row].clone();
        BitSet seen = new BitSet();
        for (int node = 0; tree.statistic()[node] >= 0; node = tree.child(node, point)) {
            int j = tree.statistic()[node];
            if (!seen.get(j)) {
                seen.set(j);
                point[j] = donor[j];
                rises[j] += data.loss(row, tree.number()[tree.leaf(point, node)]) - data.loss(row, prediction);
                point[j] = points[row][j];
            }
        }
    }
}
