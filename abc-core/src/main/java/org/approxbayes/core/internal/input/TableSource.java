package org.approxbayes.core.internal.input;

/** Where a run's table comes from. A run asks once. */
public interface TableSource {
    /** The table of one model. */
    Input oneModel();

    /** The table of all the models, with each row's label. */
    Input allModels();
}
