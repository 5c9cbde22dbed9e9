package org.approxbayes.popgen.internal.graph;

import java.util.function.Function;
import org.approxbayes.api.InputException;

/** A rule of the Demes format that a draw breaks. Many draws may, so it has no stack trace. */
public final class Impossible extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Function<String, InputException> place;
    private final String rule;
    private final int passed;

    /** {@code passed} counts the checks that held before this one. */
    public Impossible(Function<String, InputException> place, String rule, int passed) {
        super(rule, null, false, false);
        this.place = place;
        this.rule = rule;
        this.passed = passed;
    }

    /** Where no draw is possible, the rule that comes last is the one to blame. */
    public int passed() {
        return passed;
    }

    /** The place and the rule, followed by {@code more}. */
    public InputException error(String more) {
        return place.apply(rule + "." + more);
    }
}
