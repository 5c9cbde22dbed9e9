package org.approxbayes.popgen.internal.demography;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Chart;
import org.approxbayes.popgen.internal.graph.Graph;

/** Draws a history with a tube for each deme. A deme's successors stand under it, and those that branch off stand to its right. */
final class Tubes {
    /** The points along an epoch's side. */
    private static final int STEPS = 16;

    /** Over this ratio of the oldest event to the youngest, time is drawn on a log scale. */
    private static final double WIDE = 4;

    /** The palette's last colour, which is black, is kept for arrows. */
    private static final int BLACK = 6;

    private static final int RED = 1;
    private static final int GREEN = 2;
    private static final int[] COLOURS = {0, 4, 3, 5};

    private final Graph graph;
    private final double[] centres;
    private final double gap;
    private final boolean log;
    private final double bottom;
    private final double top;

    Tubes(Graph graph) {
        this.graph = graph;
        centres = new double[graph.demes().size()];
        gap = 0.35 * graph.demes().stream().mapToDouble(Tubes::widest).max().orElseThrow();
        double[] events = DoubleStream.concat(
                        graph.demes().stream()
                                .flatMap(deme -> deme.epochs().stream())
                                .flatMapToDouble(epoch -> DoubleStream.of(epoch.start(), epoch.end())),
                        DoubleStream.concat(
                                graph.pulses().stream().mapToDouble(Graph.Pulse::time),
                                graph.migrations().stream()
                                        .flatMapToDouble(
                                                migration -> DoubleStream.of(migration.start(), migration.end()))))
                .filter(time -> time > 0 && Double.isFinite(time))
                .sorted()
                .toArray();
        double oldest = events.length == 0 ? 1 : events[events.length - 1];
        log = events.length > 0 && oldest > WIDE * events[0];
        bottom = log ? events[0] / 4 : 0;
        top = oldest * (log ? 3 : 1.3);
        place(children(-1, deme -> true), 0);
    }

    private static double widest(Graph.Deme deme) {
        return deme.epochs().stream()
                .mapToDouble(epoch -> Math.max(epoch.startSize(), epoch.endSize()))
                .max()
                .orElseThrow();
    }

    /** Those whose largest share of ancestry is from a deme; for -1, the roots. */
    private List<Integer> children(int parent, Predicate<Graph.Deme> test) {
        return IntStream.range(0, centres.length)
                .filter(d -> test.test(graph.demes().get(d))
                        && graph.demes().get(d).ancestors().stream()
                                        .max(Comparator.comparingDouble(Graph.Share::proportion))
                                        .map(Graph.Share::deme)
                                        .orElse(-1)
                                == parent)
                .boxed()
                .toList();
    }

    /** Places demes with their descendants side by side, and gives their right edge. */
    private double place(List<Integer> demes, double left) {
        double edge = left;
        for (int d : demes) {
            double width = width(d);
            place(under(d), edge + (width - breadth(under(d))) / 2);
            centres[d] = edge + width / 2;
            edge = place(beside(d), edge + width);
        }
        return edge;
    }

    private List<Integer> under(int deme) {
        return children(deme, child -> child.start() == graph.demes().get(deme).end());
    }

    private List<Integer> beside(int deme) {
        return children(deme, child -> child.start() > graph.demes().get(deme).end());
    }

    /** Of a deme's column, with its successors. */
    private double width(int deme) {
        return Math.max(widest(graph.demes().get(deme)) + gap, breadth(under(deme)));
    }

    /** The room that {@link #place} takes for these. */
    private double breadth(List<Integer> demes) {
        return demes.stream().mapToDouble(d -> width(d) + breadth(beside(d))).sum();
    }

    Chart chart() {
        Chart chart = Chart.of("fitted history", "", graph.about().timeUnits() + " ago");
        for (int d = 0; d < centres.length; d++) {
            chart = tube(chart, d);
        }
        for (int d = 0; d < centres.length; d++) {
            Graph.Deme deme = graph.demes().get(d);
            for (Graph.Share ancestor : deme.ancestors()) {
                chart = arrow(chart, "descent", BLACK, ancestor.deme(), d, deme.start());
            }
        }
        for (Graph.Migration migration : graph.migrations()) {
            // The arrows of different pairs and directions stand at different heights.
            double height = 0.1
                    + 0.8
                            * (graph.migrations().indexOf(migration) + 1)
                            / (graph.migrations().size() + 1);
            chart = migration.rate() == 0
                    ? chart
                    : arrow(
                            chart,
                            "migration",
                            GREEN,
                            migration.source(),
                            migration.dest(),
                            between(migration.end(), migration.start(), height));
        }
        for (Graph.Pulse pulse : graph.pulses()) {
            for (Graph.Share source : pulse.sources()) {
                chart = arrow(chart, "pulse", RED, source.deme(), pulse.dest(), pulse.time());
            }
        }
        for (int d = 0; d < centres.length; d++) {
            Graph.Deme deme = graph.demes().get(d);
            chart = chart.text(deme.name(), centres[d], between(deme.end(), deme.start(), d % 2 == 0 ? 0.35 : 0.65));
        }
        return log ? chart.withLogY() : chart;
    }

    /** The time at a share of the drawn height from a younger to an older one. */
    private double between(double younger, double older, double share) {
        double low = Math.max(bottom, younger);
        double high = Math.min(top, older);
        return log ? low * Math.pow(high / low, share) : low + share * (high - low);
    }

    private Chart tube(Chart chart, int d) {
        List<double[]> side = new ArrayList<>();
        for (Graph.Epoch epoch : graph.demes().get(d).epochs()) {
            for (int k = STEPS; k >= 0; k -= epoch.startSize() == epoch.endSize() ? STEPS : 1) {
                double time = between(epoch.end(), epoch.start(), k / (double) STEPS);
                side.add(new double[] {epoch.sizeAt(time) / 2, time});
            }
        }
        int n = side.size();
        // Down the left side, up the right, and back to the start.
        IntUnaryOperator point = k -> k < n ? k : Math.max(0, 2 * n - 1 - k);
        double[] x = IntStream.rangeClosed(0, 2 * n)
                .mapToDouble(k -> centres[d] + (k < n || k == 2 * n ? -1 : 1) * side.get(point.applyAsInt(k))[0])
                .toArray();
        double[] y = IntStream.rangeClosed(0, 2 * n)
                .mapToDouble(k -> side.get(point.applyAsInt(k))[1])
                .toArray();
        int colour = COLOURS[d % COLOURS.length];
        return chart.area("", colour, 0.3, x, y).line("", colour, x, y);
    }

    /** From one tube's wall to the other's. Tubes that stand over each other need none. */
    private Chart arrow(Chart chart, String label, int colour, int from, int to, double time) {
        double direction = Math.signum(centres[to] - centres[from]);
        double start = centres[from] + direction * size(from, time) / 2;
        double end = centres[to] - direction * size(to, time) / 2;
        return direction * (end - start) > 0 ? chart.arrow(label, colour, start, end, time) : chart;
    }

    private double size(int deme, double time) {
        return graph.demes().get(deme).epochAt(time).sizeAt(time);
    }
}
