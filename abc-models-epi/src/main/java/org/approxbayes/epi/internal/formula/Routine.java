package org.approxbayes.epi.internal.formula;

/** Compiled code that fills some slots of a {@link Graph} from the others. */
public interface Routine {
    void run(double[] slots);
}
