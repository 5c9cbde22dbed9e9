package org.approxbayes.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;

/**
 * A model's own part of a result: what it needs to know of the posterior, and where its figures and tables go. It is valid only
 * during {@link Model#report}. abc implements this interface; plug-ins only call it.
 *
 * @since API level 2
 */
public interface ModelReport {
    /** The statistics that the posterior is given, by name. */
    Map<String, Double> observed();

    /** The raw data that {@link #observed} came from; empty if the statistics were given by name. */
    <T> Optional<T> observedData(Class<T> type);

    /** The prior of this run, with whatever the user has fixed, replaced or required. */
    Prior prior();

    /** How many rows beyond the data the user wants; 0 unless {@link Model#forecasts}. */
    int forecast();

    /**
     * Applies a job to each of {@code count} equally weighted draws from the posterior, on several threads. Each has a generator of
     * its own, so the results do not depend on the threads.
     *
     * @throws InputException if the user has left a parameter out of the inference
     */
    <T> List<T> overDraws(int count, BiFunction<Parameters, RandomGenerator, T> job);

    /** Adds a section to the page, after the answer. */
    void section(String heading, String text, List<Chart> charts);

    /**
     * Writes {@code NAME.csv}. A cell is a number, or else is written as text.
     *
     * @param name of lower-case letters and hyphens
     * @param shown whether it is also printed, shown in the last section, and put under {@code tables} in summary.json
     */
    void table(String name, List<String> header, List<List<Object>> rows, boolean shown);

    /**
     * Writes a text file.
     *
     * @param name of lower-case letters and hyphens, then a dot and an ending
     */
    void file(String name, String text);

    /** Adds a reason for doubt to the result. */
    void warn(String code, String message);
}
