package org.approxbayes.epi.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.formula.Bounds;
import org.approxbayes.epi.internal.formula.Bytecode;
import org.approxbayes.epi.internal.formula.Graph;
import org.approxbayes.epi.internal.formula.Routine;

/** A declaration, compiled once. Each routine fills the slots that change at one pace. */
public final class Program {
    final Declaration declaration;
    final double[] template;
    final int[] from;
    final int[] to;
    final int[] rates;

    /** For each transition, the next one from the same compartment, or -1; and whether it is the first from its own. */
    final int[] nextExit;

    final boolean[] firstExit;

    /** The slots of the ends of a span of time, and of what is bounded over it. */
    final Bounds.Range span;

    final int[] ceilings;
    final List<Bounds.Range> switches;

    /** Whether a rate changes between two rows even while the state does not. */
    final boolean timed;

    /** About how many nanoseconds it takes to get all rates. */
    final double cost;

    final Routine ofParameters;
    final Routine ofTime;
    final Routine ofSpan;
    final Routine ratesOfState;
    final Routine ceilingsOfState;
    final Routine observationsOfState;

    public Program(Declaration declaration) {
        this.declaration = declaration;
        Graph graph = declaration.graph();
        from = declaration.transitions().stream()
                .mapToInt(Declaration.Transition::from)
                .toArray();
        to = declaration.transitions().stream()
                .mapToInt(Declaration.Transition::to)
                .toArray();
        rates = declaration.transitions().stream()
                .mapToInt(Declaration.Transition::rate)
                .toArray();
        nextExit = new int[from.length];
        firstExit = new boolean[from.length];
        for (int j = 0; j < from.length; j++) {
            int source = from[j];
            nextExit[j] = IntStream.range(j + 1, from.length)
                    .filter(k -> source >= 0 && from[k] == source)
                    .findFirst()
                    .orElse(-1);
            firstExit[j] = source >= 0 && Arrays.stream(from, 0, j).noneMatch(other -> other == source);
        }
        timed = graph.sources(rates).anyMatch(slot -> slot == declaration.time());
        cost = graph.sources(rates).count() / 4.0 + rates.length + (timed ? 15 : 0);
        span = new Bounds.Range(graph.input(Graph.TIME), graph.input(Graph.TIME));
        Bounds bounds = new Bounds(graph, declaration.time(), span);
        ceilings = Arrays.stream(rates).map(rate -> bounds.of(rate).high()).toArray();
        switches = Arrays.stream(graph.switches(rates)).mapToObj(bounds::of).toList();
        int[] observations = IntStream.concat(
                        declaration.series().stream()
                                .flatMapToInt(series -> IntStream.of(series.a(), series.b(), series.atStart())),
                        IntStream.of(declaration.takeoff()))
                .filter(slot -> slot >= 0)
                .toArray();
        int[] atPoints = Stream.of(
                        rates,
                        observations,
                        declaration.compartments().stream()
                                .mapToInt(Declaration.Compartment::initial)
                                .toArray())
                .flatMapToInt(Arrays::stream)
                .toArray();
        int[] overSpans = IntStream.concat(
                        Arrays.stream(ceilings),
                        switches.stream().flatMapToInt(range -> IntStream.of(range.low(), range.high())))
                .toArray();
        IntPredicate byTime = depends -> (depends & (Graph.TIME | Graph.STATE)) == Graph.TIME;
        IntPredicate byState = depends -> (depends & Graph.STATE) != 0;
        ofParameters = Bytecode.compile(
                graph,
                IntStream.concat(Arrays.stream(atPoints), Arrays.stream(overSpans))
                        .toArray(),
                depends -> depends <= Graph.PARAMETERS);
        ofTime = Bytecode.compile(graph, atPoints, byTime);
        ofSpan = Bytecode.compile(graph, overSpans, byTime);
        ratesOfState = Bytecode.compile(graph, rates, byState);
        ceilingsOfState = Bytecode.compile(graph, ceilings, byState);
        observationsOfState = Bytecode.compile(graph, observations, byState);
        template = graph.values();
    }

    public Declaration declaration() {
        return declaration;
    }
}
