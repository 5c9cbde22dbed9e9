package org.approxbayes.bench.internal.speed;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.support.internal.Names;

/** The work on which the model demes is timed, each piece as a section of a run file and as scrm's arguments. */
public enum Histories {
    /** Each has 10 kb without recombination. */
    GENEALOGIES("Out of Africa, a genealogy of 60 copies", 1000, 1e4, 0, 10),
    MEGABASE("Out of Africa, 1 Mb", 1, 1e6, 1e-8, 6),
    ISLANDS("two islands, theta = rho = 10", 100, 2e4, 1.25e-8, 3);

    private static final double MUTATION_RATE = 1.25e-8;

    /** Gutenkunst and others (2009). */
    private static final String OUT_OF_AFRICA = """
 time_units: years
 generation_time: 25
 demes:
 - {name: YRI, epochs: [{start_size: 7300, end_time: 220e3}, {start_size: 12300}]}
 - {name: OOA, ancestors: [YRI], start_time: 140e3, epochs: [{start_size: 2100, end_time: 21.2e3}]}
 - {name: CEU, ancestors: [OOA], epochs: [{start_size: 1000, end_size: 29725}]}
 - {name: CHB, ancestors: [OOA], epochs: [{start_size: 510, end_size: 54090}]}
 migrations:
 - {demes: [YRI, OOA], rate: 25e-5}
 - {demes: [YRI, CEU], rate: 3e-5}
 - {demes: [YRI, CHB], rate: 1.9e-5}
 - {demes: [CEU, CHB], rate: 9.6e-5}
 """;

    /** The same in units of 7,300 individuals, and of four times as many generations. */
    private static final String OUT_OF_AFRICA_IN_SCRM =
            "-I 3 20 20 20 -n 1 1.684932 -n 2 4.071918 -n 3 7.409589 -g 2 116.7997 -g 3 160.5998 -m 1 2 0.876 -m 2 1 0.876 -m 1 3 0.5548 -m 3 1 0.5548 -m 2 3 2.8032 -m 3 2 2.8032"
                    + " -ej 0.0290411 3 2 -en 0.0290411 2 0.287671 -em 0.0290411 1 2 7.3 -em 0.0290411 2 1 7.3 -ej 0.191781 2 1 -en 0.30137 1 1";

    private static final String TWO_ISLANDS = """
 time_units: generations
 defaults: {epoch: {start_size: 10000}}
 demes: [{name: A}, {name: B}]
 migrations: [{demes: [A, B], rate: 2.5e-5}]
 """;

    final String work;
    /** In one row. */
    final int loci;

    final double target;
    private final double length;
    private final double recombinationRate;

    Histories(String work, int loci, double length, double recombinationRate, double target) {
        this.work = work;
        this.loci = loci;
        this.length = length;
        this.recombinationRate = recombinationRate;
        this.target = target;
    }

    public String graph() {
        return this == ISLANDS ? TWO_ISLANDS : OUT_OF_AFRICA;
    }

    public Map<String, Object> section(Path graph, int count) {
        Map<String, Integer> samples = new LinkedHashMap<>();
        (this == ISLANDS ? List.of("A", "B") : List.of("YRI", "CEU", "CHB")).forEach(name -> samples.put(name, 20));
        return Map.of(
                "graph",
                graph.toString(),
                "samples",
                samples,
                "loci",
                count,
                "locus_length",
                length,
                "mutation_rate",
                MUTATION_RATE,
                "recombination_rate",
                recombinationRate);
    }

    /** In its exact mode. */
    public List<String> scrm(int count) {
        double scale = 4 * (this == ISLANDS ? 10_000 : 7300) * length;
        return List.of(String.join(
                        " ",
                        "scrm",
                        this == ISLANDS ? "40" : "60",
                        Integer.toString(count),
                        "-t " + (float) (scale * MUTATION_RATE)
                                + (recombinationRate > 0
                                        ? " -r " + (float) (scale * recombinationRate) + " " + (long) length + " -l -1"
                                        : ""),
                        this == ISLANDS ? "-I 2 20 20 1" : OUT_OF_AFRICA_IN_SCRM,
                        "-seed 1")
                .split(" ", -1));
    }

    /** The name of its benchmark. */
    String method() {
        return Names.fold(name());
    }
}
