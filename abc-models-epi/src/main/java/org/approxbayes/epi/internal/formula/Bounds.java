package org.approxbayes.epi.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Interval arithmetic: adds to a graph the formulas for the least and the most that a slot can be while the time runs through a
 * span and all else stands still. They close in on the value as the span shrinks, and are NaN where there is no bound.
 */
public final class Bounds {
    /** Two slots. */
    public record Range(int low, int high) {
        IntStream ends() {
            return IntStream.of(low, high).distinct();
        }
    }

    private final Graph graph;
    private final Map<Integer, Range> known = new HashMap<>();

    /** {@code span} holds the ends of the input {@code time}. */
    public Bounds(Graph graph, int time, Range span) {
        this.graph = graph;
        known.put(time, span);
    }

    public Range of(int output) {
        for (int slot : graph.sources(output).toArray()) {
            if (!known.containsKey(slot)) {
                known.put(slot, derive(slot));
            }
        }
        return range(output);
    }

    private Range range(int slot) {
        return Objects.requireNonNull(known.get(slot));
    }

    private Range derive(int slot) {
        Graph.Term term = graph.term(slot);
        if (term.left() < 0 || (term.depends() & Graph.TIME) == 0) {
            return new Range(slot, slot);
        }
        Op op = term.op();
        Range a = range(term.left());
        Range b = term.right() < 0 ? a : range(term.right());
        return switch (op) {
            case ADD, MIN, MAX -> new Range(graph.apply(op, a.low, b.low), graph.apply(op, a.high, b.high));
            case SUBTRACT -> new Range(graph.apply(op, a.low, b.high), graph.apply(op, a.high, b.low));
            case LESS -> new Range(graph.apply(op, a.high, b.low), graph.apply(op, a.low, b.high));
            case EXP, LOG, FLOOR -> new Range(graph.apply(op, a.low), graph.apply(op, a.high));
            case MULTIPLY, WHEN -> corners(op, a.ends(), b);
            case DIVIDE ->
                corners(
                        Op.MULTIPLY,
                        a.ends(),
                        new Range(
                                graph.apply(Op.RECIPROCAL, b.high, b.low), graph.apply(Op.RECIPROCAL, b.low, b.high)));
            case POW -> corners(op, IntStream.concat(a.ends(), IntStream.of(nearestToZero(a))), b);
            case ABS ->
                new Range(
                        graph.apply(op, nearestToZero(a)),
                        graph.apply(Op.MAX, graph.apply(op, a.low), graph.apply(op, a.high)));
            case SIN ->
                new Range(
                        graph.negated(graph.apply(Op.PEAK, graph.negated(a.high), graph.negated(a.low))),
                        graph.apply(Op.PEAK, a.low, a.high));
            case CONSTANT, INPUT, PEAK, RECIPROCAL ->
                throw new IllegalArgumentException("no formula of a user has " + op);
        };
    }

    private int nearestToZero(Range range) {
        return graph.apply(Op.MIN, range.high, graph.apply(Op.MAX, range.low, graph.constant(0)));
    }

    /** For an operation whose extremes lie among these operands. */
    private Range corners(Op op, IntStream lefts, Range right) {
        int[] values =
                lefts.flatMap(a -> right.ends().map(b -> graph.apply(op, a, b))).toArray();
        return new Range(graph.fold(Op.MIN, Arrays.stream(values)), graph.fold(Op.MAX, Arrays.stream(values)));
    }
}
