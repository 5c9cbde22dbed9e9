package org.approxbayes.cli.demes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.approxbayes.popgen.internal.ancestry.Origin;
import org.approxbayes.popgen.internal.graph.Graph;

/** The oracle: the coalescent with recombination, with every event drawn and one bound on all rates. It writes what ms would. */
final class PlainCoalescent {
    /** From each position on, the copies that descend from the lineage, as bits. */
    private static final class Lineage {
        int deme;
        final NavigableMap<Double, Long> below = new TreeMap<>(Map.of(0.0, 0L));

        Lineage(int deme) {
            this.deme = deme;
        }

        long at(double position) {
            return below.floorEntry(position).getValue();
        }
    }

    private final Graph graph;
    private final List<Origin> origins;
    private final double mutation;
    private final double recombination;
    private final RandomGenerator random = new SplittableRandom(1);
    private final List<Lineage> lineages = new ArrayList<>();
    private final NavigableMap<Double, Long> sites = new TreeMap<>();
    private final int copies;

    /** The graph is in generations, and the rates are for a locus. */
    PlainCoalescent(Graph graph, List<Origin> origins, double mutation, double recombination) {
        this.graph = graph;
        this.origins = origins;
        this.mutation = mutation;
        this.recombination = recombination;
        copies = origins.stream().mapToInt(Origin::copies).sum();
    }

    String ms(int loci) {
        StringBuilder text = new StringBuilder("ms " + copies + " " + loci + " -I " + origins.size());
        origins.forEach(origin -> text.append(' ').append(origin.copies()));
        for (int k = 0; k < loci; k++) {
            locus();
            text.append("\n//\nsegsites: ").append(sites.size()).append("\npositions:");
            sites.keySet().forEach(position -> text.append(' ').append(position));
            for (int copy = 0; copy < copies; copy++) {
                text.append('\n');
                for (long carriers : sites.values()) {
                    text.append(carriers >> copy & 1);
                }
            }
        }
        return text.toString();
    }

    private void locus() {
        sites.clear();
        double[] times = Stream.of(
                        origins.stream().map(Origin::time),
                        graph.pulses().stream().map(Graph.Pulse::time),
                        graph.demes().stream().map(Graph.Deme::start))
                .flatMap(some -> some)
                .mapToDouble(time -> time)
                .distinct()
                .sorted()
                .toArray();
        for (int k = 0; k + 1 < times.length; k++) {
            arrive(times[k]);
            run(times[k], times[k + 1]);
        }
    }

    private void arrive(double time) {
        for (Lineage lineage : lineages) {
            for (int p = graph.pulses().size() - 1; p >= 0; p--) {
                Graph.Pulse pulse = graph.pulses().get(p);
                if (pulse.time() == time && pulse.dest() == lineage.deme) {
                    move(lineage, pulse.sources());
                }
            }
            if (graph.demes().get(lineage.deme).start() == time) {
                move(lineage, graph.demes().get(lineage.deme).ancestors());
            }
        }
        int copy = 0;
        for (Origin origin : origins) {
            for (int k = 0; k < origin.copies(); k++, copy++) {
                if (origin.time() == time) {
                    lineages.add(new Lineage(origin.deme()));
                    lineages.get(lineages.size() - 1).below.put(0.0, 1L << copy);
                }
            }
        }
    }

    private void move(Lineage lineage, List<Graph.Share> shares) {
        double point = random.nextDouble();
        for (Graph.Share share : shares) {
            point -= share.proportion();
            if (point < 0) {
                lineage.deme = share.deme();
                return;
            }
        }
    }

    private void run(double from, double to) {
        double pairBound = 0.5
                / graph.demes().stream()
                        .flatMap(deme -> deme.epochs().stream())
                        .mapToDouble(epoch -> Math.min(epoch.startSize(), epoch.endSize()))
                        .min()
                        .orElseThrow();
        double migrationBound =
                graph.migrations().stream().mapToDouble(Graph.Migration::rate).sum();
        for (double time = from; !lineages.isEmpty(); ) {
            int count = lineages.size();
            double each = mutation + recombination + migrationBound + pairBound * (count - 1) / 2;
            time += random.nextExponential() / (count * each);
            if (time >= to) {
                return;
            }
            double now = time;
            Lineage one = lineages.remove(random.nextInt(count));
            double point = random.nextDouble() * each;
            double position = random.nextDouble();
            if (point < mutation) {
                sites.put(position, one.at(position));
                sites.remove(position, 0L);
            } else if (point < mutation + recombination) {
                Lineage right = new Lineage(one.deme);
                right.below.putAll(one.below.tailMap(position));
                right.below.put(position, one.at(position));
                one.below.tailMap(position).clear();
                one.below.put(position, 0L);
                keep(right);
            } else if (point < mutation + recombination + migrationBound) {
                move(
                        one,
                        graph.migrations().stream()
                                .filter(flow -> flow.dest() == one.deme && flow.start() > now && now > flow.end())
                                .map(flow -> new Graph.Share(flow.source(), flow.rate() / migrationBound))
                                .toList());
            } else {
                Lineage other = lineages.get(random.nextInt(count - 1));
                if (other.deme == one.deme && position < 0.5 / size(one.deme, time) / pairBound) {
                    lineages.remove(other);
                    merge(one, other);
                }
            }
            keep(one);
        }
    }

    private double size(int deme, double time) {
        Graph.Epoch epoch = graph.demes().get(deme).epochs().stream()
                .filter(some -> some.end() <= time)
                .findFirst()
                .orElseThrow();
        double done = Double.isInfinite(epoch.start()) ? 0 : (epoch.start() - time) / (epoch.start() - epoch.end());
        return epoch.curve() == Graph.Curve.LINEAR
                ? (1 - done) * epoch.startSize() + done * epoch.endSize()
                : epoch.startSize() * Math.pow(epoch.endSize() / epoch.startSize(), done);
    }

    private void merge(Lineage one, Lineage other) {
        Map<Double, Long> both = new TreeMap<>();
        Stream.concat(one.below.keySet().stream(), other.below.keySet().stream())
                .forEach(position -> {
                    long all = one.at(position) | other.at(position);
                    both.put(position, Long.bitCount(all) == copies ? 0 : all);
                });
        one.below.putAll(both);
    }

    private void keep(Lineage lineage) {
        if (lineage.below.values().stream().anyMatch(carriers -> carriers != 0)) {
            lineages.add(lineage);
        }
    }
}
