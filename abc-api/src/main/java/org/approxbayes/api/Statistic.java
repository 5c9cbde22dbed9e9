package org.approxbayes.api;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Maps data to named numbers. The same code summarises observed and simulated data. A statistic registered as a
 * service can be asked for by name with every model of its data type.
 *
 * @param <D> the data that it summarises
 */
public interface Statistic<D> extends Extension {
    /** The class of the data. */
    Class<D> dataType();

    /** One finite value for each of {@link #columns()}. */
    double[] compute(D data);

    /** The names of the values; by default the statistic's own name. */
    default List<String> columns() {
        return List.of(name());
    }

    /** This statistic under the model's settings, for one whose columns depend on them. */
    default Statistic<D> configure(Settings settings) {
        return this;
    }

    /**
     * False if the model is conditioned on it, so that every simulation repeats the observed value. It is then stored and shown, but
     * compared with raw data only if the user names it.
     *
     * @since API level 2
     */
    default boolean informative() {
        return true;
    }

    /** A statistic of one value. */
    static <D> Statistic<D> of(String name, Class<D> dataType, ToDoubleFunction<D> function) {
        return new Statistic<>() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Class<D> dataType() {
                return dataType;
            }

            @Override
            public double[] compute(D data) {
                return new double[] {function.applyAsDouble(data)};
            }
        };
    }

    /** One statistic for each element, for a simulator whose data are already its statistics. */
    static List<Statistic<double[]>> elements(String... names) {
        return IntStream.range(0, names.length)
                .mapToObj(i -> of(names[i], double[].class, data -> data[i]))
                .toList();
    }
}
