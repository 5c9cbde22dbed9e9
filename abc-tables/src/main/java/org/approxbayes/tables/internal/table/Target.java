package org.approxbayes.tables.internal.table;

import java.util.Arrays;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Vectors;

/** A quantity to infer, with its value in each row. Its support and its atoms are those of the whole table. */
public record Target(Quantity quantity, Role role, double[] values, Atoms atoms) {
    /** Where a quantity's values come from. */
    public enum Role {
        PARAMETER,
        LATENT,
        DERIVED
    }

    /** A column of which nothing is declared: its support is its range. */
    public static Target bare(String name, double[] values) {
        return bare(name, Role.PARAMETER, values);
    }

    public static Target bare(String name, Role role, double[] values) {
        boolean whole = Arrays.stream(values).allMatch(x -> x == Math.rint(x) && Math.abs(x) < 0x1p52);
        return new Target(
                new Quantity(name, new Support(Vectors.min(values), Vectors.max(values), whole)),
                role,
                values,
                Atoms.of(values));
    }

    /** A declared quantity, its support widened if the values contradict it. */
    public static Target declared(Quantity quantity, Role role, double[] values) {
        Support given = quantity.support();
        Target bare = bare(quantity.name(), values);
        Support seen = bare.support();
        Support both = new Support(
                Math.min(given.lower(), seen.lower()),
                Math.max(given.upper(), seen.upper()),
                given.discrete() && seen.discrete());
        return new Target(new Quantity(quantity.name(), both), role, values, bare.atoms);
    }

    public String name() {
        return quantity.name();
    }

    public Support support() {
        return quantity.support();
    }

    /** Whether independent rows can share this value. */
    public boolean repeats(double value) {
        return support().discrete() || support().lower() == support().upper() || atoms.contains(value);
    }
}
