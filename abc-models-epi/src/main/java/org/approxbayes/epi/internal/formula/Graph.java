package org.approxbayes.epi.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;

/**
 * The formulas of one model. Every value has a slot in one array, after those that it is computed from, and a term that occurs
 * twice has one slot. Each slot knows what it depends on, so that it is computed no more often than that changes.
 */
public final class Graph {
    /** What a slot may depend on, as bits. */
    public static final int PARAMETERS = 1;

    public static final int TIME = 2;
    public static final int STATE = 4;

    /** Over any model that could be simulated in useful time; it keeps nested sums from filling the memory. */
    private static final int MOST_SLOTS = 1_000_000;

    /** {@code right} is negative for a function of one value. An input is told from others by its {@code value}. */
    record Term(Op op, int left, int right, double value, int depends) {}

    private final List<Term> terms = new ArrayList<>();
    private final Map<Term, Integer> slots = new HashMap<>();

    private int slot(Term term) {
        if (terms.size() > MOST_SLOTS) {
            throw new InputException(
                    "the model's formulas have over a million terms. Use fewer groups, or name a shared sum under values.");
        }
        return slots.computeIfAbsent(term, added -> {
            terms.add(added);
            return terms.size() - 1;
        });
    }

    /** A new slot, which the caller fills. */
    public int input(int depends) {
        return slot(new Term(Op.INPUT, -1, -1, terms.size(), depends));
    }

    public int constant(double value) {
        return slot(new Term(Op.CONSTANT, -1, -1, value, 0));
    }

    public int apply(Op op, int operand) {
        return slot(new Term(op, operand, -1, 0, depends(operand)));
    }

    public int apply(Op op, int left, int right) {
        return (op == Op.MIN || op == Op.MAX) && left == right
                ? left
                : slot(new Term(op, left, right, 0, depends(left) | depends(right)));
    }

    public int negated(int slot) {
        return apply(Op.SUBTRACT, constant(0), slot);
    }

    /** Of a value that is 0 or 1. */
    int not(int slot) {
        return apply(Op.SUBTRACT, constant(1), slot);
    }

    /** Of at least one slot. */
    public int fold(Op op, IntStream operands) {
        return operands.reduce((a, b) -> apply(op, a, b)).orElseThrow();
    }

    public int depends(int slot) {
        return terms.get(slot).depends();
    }

    Term term(int slot) {
        return terms.get(slot);
    }

    /** The slots that the outputs are computed from, themselves included, in ascending order. */
    public IntStream sources(int... outputs) {
        BitSet needed = new BitSet();
        Arrays.stream(outputs).forEach(needed::set);
        for (int slot = needed.length() - 1; slot >= 0; slot = needed.previousSetBit(slot - 1)) {
            IntStream.of(term(slot).left(), term(slot).right())
                    .filter(operand -> operand >= 0)
                    .forEach(needed::set);
        }
        return needed.stream();
    }

    /** Those of the outputs' sources that jump at some time, whatever the state. */
    public int[] switches(int... outputs) {
        return sources(outputs)
                .filter(slot -> (term(slot).op() == Op.LESS || term(slot).op() == Op.FLOOR)
                        && (depends(slot) & (TIME | STATE)) == TIME)
                .toArray();
    }

    /** A new array of all slots, with the constants in place. */
    public double[] values() {
        return terms.stream()
                .mapToDouble(term -> term.op() == Op.CONSTANT ? term.value() : 0)
                .toArray();
    }
}
