package org.approxbayes.support.internal;

import java.util.OptionalDouble;

/** TRUE and FALSE, in any letter case, which count as 1 and 0. T and F do not, since they are also names and labels. */
public final class Logical {
    private Logical() {}

    public static OptionalDouble of(String text) {
        return text.equalsIgnoreCase("true")
                ? OptionalDouble.of(1)
                : text.equalsIgnoreCase("false") ? OptionalDouble.of(0) : OptionalDouble.empty();
    }
}
