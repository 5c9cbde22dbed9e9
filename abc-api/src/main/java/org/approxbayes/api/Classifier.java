package org.approxbayes.api;

/** A method of model choice. Users pick it with {@code --method}. */
public interface Classifier extends Extension {
    /** Which rows a classifier learns from. */
    enum Reach {
        /** The window, with a uniform kernel unless the user names another. */
        WINDOW,
        /** The window, weighted by the run's kernel. */
        SMOOTH_WINDOW,
        /** The whole table, once for all observations. The origin of the statistics is then arbitrary. */
        TABLE
    }

    /** What was learned. It may be asked from any thread. */
    @FunctionalInterface
    interface Fit {
        /** The probability of each model at a point; for a window, the point is the origin. */
        double[] probabilities(double[] statistics);

        /** For each training row, the model predicted without that row, or -1; empty if abc must refit to learn that. */
        default int[] heldOutChoices() {
            return new int[0];
        }

        /**
         * For each training row, the probability of each model as learned without that row, or an empty array for a row that has
         * none; empty altogether if abc must refit to learn them.
         *
         * @since API level 2
         */
        default double[][] heldOutProbabilities() {
            return new double[0][];
        }

        /**
         * The Monte Carlo standard error of each of {@link #probabilities}; empty if abc must refit to halves of the rows to learn it.
         *
         * @since API level 2
         */
        default double[] errors(double[] statistics) {
            return new double[0];
        }

        /** Each statistic's share in the prediction; empty if unknown. */
        default double[] importance() {
            return new double[0];
        }

        /** The share of an ensemble's members that pick each model; empty if there is no ensemble. */
        default double[] votes(double[] statistics) {
            return new double[0];
        }
    }

    /** Which rows {@link #fit} gets. */
    Reach reach();

    /**
     * Learns the models. There is one response for each model, 1 in its rows and 0 elsewhere, and the weights include
     * the models' prior weights.
     *
     * @param size how large an ensemble the user asked for with {@code --trees}
     * @param threads how many threads may be used; the result must not depend on it
     */
    Fit fit(Neighbourhood rows, int size, int threads);
}
