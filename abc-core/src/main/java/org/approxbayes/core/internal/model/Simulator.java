package org.approxbayes.core.internal.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Derived;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Statistic;
import org.approxbayes.core.internal.model.external.ExternalModel;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.io.CodeLocation;
import org.approxbayes.support.internal.process.CannotStart;
import org.approxbayes.tables.internal.table.Provenance;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.table.Target;
import org.jspecify.annotations.Nullable;

/**
 * A configured model with its prior and statistics: everything between a row number and a row.
 *
 * @param <D> the model's data
 */
public final class Simulator<D> implements AutoCloseable {
    /** A row that needs more tries than this means a model that never gives data. */
    static final int MAX_DISCARDS = 1_000_000;

    /** One row: the quantities, then the statistics. What a failure or a discard left unknown is NaN. */
    public record Row(
            double[] values, int discards, @Nullable Throwable failure) {}

    /** Hears each draw before it is simulated. */
    @FunctionalInterface
    public interface Attempts {
        void starting(double[] parameters, int discards);
    }

    /**
     * What the simulator was built from.
     *
     * @param settings the value in force of each of the model's settings, as text
     * @param handedOver whether the model was given as an object, so that no other machine can build it by name
     */
    public record Definition(ModelSpec spec, Map<String, String> settings, SectionReader section, boolean handedOver) {}

    private final Definition definition;
    private final Model<D> model;
    private final Prior prior;
    private final List<Statistic<D>> statistics;
    private final List<Derived> derived;
    private final List<Quantity> latent;
    private final List<String> statisticNames;
    private final int[] widths;
    private final int width;

    Simulator(
            Definition definition, Model<D> model, Prior prior, List<Statistic<D>> statistics, List<Derived> derived) {
        this.definition = definition;
        this.model = model;

        this.prior = prior;
        this.statistics = statistics;
        this.derived = derived;
        this.latent = List.copyOf(model.latent());
        this.statisticNames = statistics.stream()
                .flatMap(statistic -> statistic.columns().stream())
                .toList();
        this.widths = statistics.stream()
                .mapToInt(statistic -> statistic.columns().size())
                .toArray();
        List<String> columns = schema(Provenance.NONE).columns();
        this.width = columns.size();
        Set<String> seen = new HashSet<>();
        for (String column : columns) {
            if (!seen.add(column) || column.isBlank() || column.startsWith(StoredSchema.RESERVED)) {
                throw new InputException("model \"" + model.name() + "\": the name \"" + column
                        + "\" is used twice, is blank, or starts with " + StoredSchema.RESERVED + ". Rename it.");
            }
        }
    }

    public Model<D> model() {
        return model;
    }

    public Definition definition() {
        return definition;
    }

    public ModelSpec spec() {
        return definition.spec();
    }

    public Prior prior() {
        return prior;
    }

    public List<Derived> derived() {
        return derived;
    }

    public List<Statistic<D>> statistics() {
        return statistics;
    }

    public List<String> statisticNames() {
        return statisticNames;
    }

    public List<String> informativeNames() {
        return statistics.stream()
                .filter(Statistic::informative)
                .flatMap(statistic -> statistic.columns().stream())
                .toList();
    }

    public StoredSchema schema(Provenance provenance) {
        List<Quantity> quantities = new ArrayList<>(prior.parameters());
        List<Target.Role> roles = new ArrayList<>(Collections.nCopies(quantities.size(), Target.Role.PARAMETER));
        quantities.addAll(latent);
        roles.addAll(Collections.nCopies(latent.size(), Target.Role.LATENT));
        derived.forEach(quantity -> quantities.add(quantity.quantity()));
        roles.addAll(Collections.nCopies(derived.size(), Target.Role.DERIVED));
        return new StoredSchema(quantities, roles, statisticNames, provenance, -1);
    }

    public double[] summarise(D data) {
        double[] values = new double[statisticNames.size()];
        summarise(data, values, 0);
        return values;
    }

    private void summarise(D data, double[] into, int from) {
        int at = from;
        for (int s = 0; s < widths.length; s++) {
            double[] values = statistics.get(s).compute(data);
            if (values.length != widths[s]) {
                throw new IllegalStateException(
                        "the statistic " + statistics.get(s).name() + " gave " + values.length + " values for "
                                + widths[s] + " columns");
            }
            System.arraycopy(values, 0, into, at, values.length);
            at += values.length;
        }
    }

    /** With {@code given} parameters, one call. With none, draws from the prior until a simulation is not discarded. */
    public Row simulate(long seed, long row, double @Nullable [] given, Attempts attempts) {
        RandomStream random = new RandomStream(seed, row);
        for (int discards = 0; discards < MAX_DISCARDS; discards++) {
            double[] parameters = given != null ? given : draw(random);
            attempts.starting(parameters, discards);
            try {
                Parameters named = prior.named(parameters, row);
                Outcome<D> outcome = requireNonNull(model.simulate(named, random), "the simulator returned null");
                Optional<D> data = outcome.data();
                if (data.isPresent()) {
                    return new Row(values(named, parameters, outcome.latent(), data.get()), discards, null);
                }
            } catch (CannotStart e) {
                throw new InputException(String.valueOf(e.getMessage()), e);
            } catch (LinkageError e) {
                throw new InputException(
                        "model \"" + model.name() + "\" (" + CodeLocation.describe(model.getClass()) + "): "
                                + Plugin.explain(e),
                        e);
            } catch (Abort | OutOfMemoryError e) {
                throw e;
            } catch (Exception | Error e) {
                return new Row(unknown(parameters), discards, e);
            }
            if (given != null) {
                return new Row(unknown(parameters), 1, null);
            }
        }
        throw alwaysDiscards(MAX_DISCARDS);
    }

    private double[] draw(RandomGenerator random) {
        try {
            return prior.sample(random);
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException("the prior of model \"" + model.name() + "\": " + Plugin.explain(e), e);
        }
    }

    public InputException alwaysDiscards(long count) {
        return new InputException("model \"" + model.name() + "\" discarded " + Numbers.grouped(count)
                + " simulations in a row. Change the prior or the settings so that some give data.");
    }

    public double[] unknown(double[] parameters) {
        double[] values = Arrays.copyOf(parameters, width);
        Arrays.fill(values, parameters.length, width, Double.NaN);
        return values;
    }

    private double[] values(Parameters named, double[] parameters, double[] reported, D data) {
        if (reported.length != latent.size()) {
            throw new IllegalStateException(
                    "the simulator reported " + reported.length + " latent values but declares " + latent.size());
        }
        double[] values = Arrays.copyOf(parameters, width);
        int at = parameters.length;
        for (int j = 0; j < reported.length; j++) {
            values[at++] = finite(latent.get(j).name(), reported[j]);
        }
        for (Derived quantity : derived) {
            values[at++] = quantity.function().applyAsDouble(named);
        }
        summarise(data, values, at);
        for (String name : statisticNames) {
            finite(name, values[at++]);
        }
        return values;
    }

    private static double finite(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new ArithmeticException(name + " is " + value);
        }
        return value;
    }

    public static String describe(Throwable failure) {
        boolean worded = failure instanceof InputException || failure.getClass() == IOException.class;
        return Names.line(worded ? String.valueOf(failure.getMessage()) : failure.toString(), 600);
    }

    @Override
    public void close() {
        if (model instanceof ExternalModel<?> external) {
            external.close();
        }
    }
}
