package org.approxbayes.estimators.internal.numerics.neural;

/** What a network is trained to make small. An instance may keep working arrays, and serves one thread. */
public interface Loss {
    /**
     * The loss summed over the first {@code n} points.
     *
     * @param columns {@code [column][point]}: the network's inputs, and then whatever else the loss was given
     * @param outputs {@code [output][point]}, which may be overwritten
     */
    double sum(float[][] columns, float[][] outputs, int n);

    /** Writes the derivative of each point's loss by each output to {@code errors}. */
    void differentiate(float[][] columns, float[][] outputs, float[][] errors, int n);
}
