package org.approxbayes.api;

/** Turns a row's distance from the observation into its weight. */
public interface Kernel extends Extension {
    /** The weight, at least 0, at a distance {@code u} from 0 (the observation) to 1 (the edge of the window). */
    double weight(double u);
}
