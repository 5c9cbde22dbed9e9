package org.approxbayes.api;

import java.util.function.ToDoubleFunction;

/**
 * A quantity computed from the parameters.
 *
 * @param quantity its name and support
 * @param function its value
 */
public record Derived(Quantity quantity, ToDoubleFunction<Parameters> function) {
    /** A derived quantity of the given name and support. */
    public static Derived of(String name, Support support, ToDoubleFunction<Parameters> function) {
        return new Derived(new Quantity(name, support), function);
    }
}
