package org.approxbayes.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * A prior and a simulator. Implementations are immutable and are called from many threads at once.
 *
 * @param <D> the data that one simulation gives
 */
public interface Model<D> extends Extension {
    /** The class of the data. Statistics and data formats of other jars attach to the model through it. */
    Class<D> dataType();

    /** The parameters and their distribution. */
    Prior prior();

    /** The statistics computed unless the user lists others. */
    List<Statistic<D>> statistics();

    /**
     * Simulates one data set. All randomness must come from {@code random}. An exception is recorded as a failure of
     * this row, and the run goes on.
     */
    Outcome<D> simulate(Parameters parameters, RandomGenerator random) throws Exception;

    /**
     * Statistics of this model that are computed only if the user lists them.
     *
     * @since API level 2
     */
    default List<Statistic<D>> optionalStatistics() {
        return List.of();
    }

    /** Quantities that the simulator reports beside its data, in the order given to {@link Outcome#of}. */
    default List<Quantity> latent() {
        return List.of();
    }

    /** Functions of the parameters that are inferred like parameters. */
    default List<Derived> derived() {
        return List.of();
    }

    /** What users may set. */
    default List<Setting<?>> settings() {
        return List.of();
    }

    /**
     * This model with the given settings. A model that has settings returns a new instance.
     *
     * @throws InputException if the settings contradict each other
     */
    default Model<D> configure(Settings settings) {
        return this;
    }

    /**
     * This model as described by the run file's section of the same name. It is called once, before {@link #settings()}
     * and {@link #configure}, also if there is no such section.
     *
     * @throws InputException from {@link ModelSection.Value#error} if the section is faulty
     * @since API level 2
     */
    default Model<D> withSection(ModelSection section) {
        return this;
    }

    /**
     * Readers of the observed file that belong to this model, and so may depend on its section. They are asked first,
     * before the file is searched for the names of statistics and before the installed formats. If one reads the file,
     * its data go to {@link #settingsOf} before the prior or the statistics are asked for.
     *
     * @since API level 2
     */
    default List<DataFormat<D>> dataFormats() {
        return List.of();
    }

    /** Settings that observed data dictate, such as the sample size, as text by name. */
    default Map<String, String> settingsOf(D observed) {
        return Map.of();
    }

    /**
     * What every result should say of these raw observed data.
     *
     * @since API level 2
     */
    default List<Remark> remarksOn(D observed) {
        return List.of();
    }

    /** Change this whenever the same random numbers would give other data, so that stored tables are not mixed. */
    default String version() {
        return "1";
    }

    /** The exact posterior quantile function of a quantity, given statistics by name, where it is known. */
    default Optional<DoubleUnaryOperator> exactQuantiles(String quantity, Map<String, Double> observed) {
        return Optional.empty();
    }

    /**
     * The likelihood of observed statistics, given by name, where it is known. The default estimator then answers by it if it can
     * afford to, and so does model choice if every model has one.
     *
     * @since API level 2
     */
    default Optional<Likelihood> likelihood(Map<String, Double> observed) {
        return Optional.empty();
    }

    /**
     * Adds this model's own figures, tables and warnings to a posterior.
     *
     * @since API level 2
     */
    default void report(ModelReport report) {}

    /**
     * Whether {@link #report} uses {@link ModelReport#forecast}. Otherwise a user who asks for a forecast is told that there is none.
     *
     * @since API level 2
     */
    default boolean forecasts() {
        return false;
    }
}
