package org.approxbayes.popgen.internal.ancestry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.popgen.internal.graph.Graph;

/**
 * A history as the coalescent meets it: backward in time, in generations, and cut into slices. Within one, migration is constant
 * and no size changes much, so that events can be drawn at constant rates and thinned.
 */
public final class Slices {
    /** A size changes by at most this factor in a slice. It affects only speed: a larger one wastes more draws, a smaller one makes more slices. */
    private static final double CHANGE = 1.5;

    /** Each lineage of a deme moves to one of {@code to} with its proportion, and stays with what is left of 1. */
    record Move(int from, List<Graph.Share> to, boolean all) {}

    /** It starts with its moves, in order, and then gains its samples. The arrays are by deme. */
    static final class Slice {
        final double start;
        final double end;
        final List<Move> moves = new ArrayList<>();
        /** The most that a pair's rate of coalescence reaches; 0 in a deme that does not exist. */
        final double[] bound;
        /** The least that it reaches, as a share of the bound. */
        final double[] floor;
        /** The rate at which a lineage leaves. */
        final double[] leaving;
        /** The migrations that act, with those into each deme together. */
        final List<List<Graph.Share>> sources = new ArrayList<>();
        /** The positions of the origins that are sampled at the start. */
        final int[] sampled;

        private final double from;

        private Slice(Graph graph, List<Origin> origins, int ploidy, double from, double to) {
            this.from = from;
            start = from / graph.generationTime();
            end = to / graph.generationTime();
            int demes = graph.demes().size();
            bound = new double[demes];
            floor = new double[demes];
            leaving = new double[demes];
            sampled = IntStream.range(0, origins.size())
                    .filter(o -> origins.get(o).time() == from)
                    .toArray();
            // Backward, the pulses of one time act in reverse, and before the founding of a deme that they enter.
            for (int p = graph.pulses().size() - 1; p >= 0; p--) {
                Graph.Pulse pulse = graph.pulses().get(p);
                if (pulse.time() == from) {
                    moves.add(new Move(pulse.dest(), pulse.sources(), false));
                }
            }
            for (int d = 0; d < demes; d++) {
                Graph.Deme deme = graph.demes().get(d);
                sources.add(new ArrayList<>());
                if (deme.start() == from) {
                    moves.add(new Move(d, deme.ancestors(), true));
                }
                if (deme.existsAt(from)) {
                    Graph.Epoch epoch = deme.epochAt(from);
                    double first = epoch.sizeAt(from);
                    double last = epoch.sizeAt(to);
                    bound[d] = 1 / (ploidy * Math.min(first, last));
                    floor[d] = Math.min(first, last) / Math.max(first, last);
                }
            }
            for (Graph.Migration migration : graph.migrations()) {
                if (migration.actsAt(from) && migration.rate() > 0) {
                    leaving[migration.dest()] += migration.rate();
                    sources.get(migration.dest()).add(new Graph.Share(migration.source(), migration.rate()));
                }
            }
        }
    }

    final Slice[] slices;
    final List<Origin> origins;
    private final Graph graph;
    private final int ploidy;

    /** A deme of size N has {@code ploidy} times N copies. Each origin's deme must exist at its time. */
    public Slices(Graph graph, List<Origin> origins, int ploidy) {
        this.graph = graph;
        this.origins = origins;
        this.ploidy = ploidy;
        DoubleStream.Builder cuts = DoubleStream.builder().add(Double.POSITIVE_INFINITY);
        for (Graph.Deme deme : graph.demes()) {
            cuts.add(deme.start());
            for (Graph.Epoch epoch : deme.epochs()) {
                cuts.add(epoch.end());
                double change = Math.log(epoch.startSize()) - Math.log(epoch.endSize());
                int parts = (int) Math.ceil(Math.abs(change) / Math.log(CHANGE));
                for (int k = 1; k < parts; k++) {
                    cuts.add(epoch.timeOf(epoch.endSize() * Math.exp(change * k / parts)));
                }
            }
        }
        graph.migrations().forEach(migration -> cuts.add(migration.start()).add(migration.end()));
        graph.pulses().forEach(pulse -> cuts.add(pulse.time()));
        origins.forEach(origin -> cuts.add(origin.time()));
        double[] times =
                cuts.build().map(time -> time + 0.0).sorted().distinct().toArray();
        slices = new Slice[times.length - 1];
        Arrays.setAll(slices, s -> new Slice(graph, origins, ploidy, times[s], times[s + 1]));
    }

    public int copies() {
        return origins.stream().mapToInt(Origin::copies).sum();
    }

    int demes() {
        return graph.demes().size();
    }

    /** Of one pair, at a time in generations within the slice. */
    double coalescence(Slice slice, int deme, double time) {
        return 1 / (ploidy * graph.demes().get(deme).epochAt(slice.from).sizeAt(time * graph.generationTime()));
    }

    /** Whether the lineages are sure to meet: in the last slice, some deme must be in reach of all the places where they may be. */
    public boolean meet() {
        BitSet places = new BitSet();
        for (Slice slice : slices) {
            for (Move move : slice.moves) {
                if (places.get(move.from())) {
                    places.set(
                            move.from(),
                            !move.all()
                                    && move.to().stream()
                                                    .mapToDouble(Graph.Share::proportion)
                                                    .sum()
                                            < 1);
                    move.to().forEach(share -> places.set(share.deme()));
                }
            }
            Arrays.stream(slice.sampled).forEach(o -> places.set(origins.get(o).deme()));
            places.stream().boxed().toList().forEach(deme -> reach(slice, deme, places));
        }
        BitSet common = (BitSet) places.clone();
        places.stream().forEach(deme -> common.and(reach(slices[slices.length - 1], deme, new BitSet())));
        return !common.isEmpty();
    }

    private static BitSet reach(Slice slice, int deme, BitSet reached) {
        reached.set(deme);
        for (Graph.Share source : slice.sources.get(deme)) {
            if (!reached.get(source.deme())) {
                reach(slice, source.deme(), reached);
            }
        }
        return reached;
    }
}
