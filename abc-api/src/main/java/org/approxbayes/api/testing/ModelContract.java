package org.approxbayes.api.testing;

import static org.approxbayes.api.testing.Breaches.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Derived;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;

/** What abc relies on in a model. The built-in models pass the same checks. */
public final class ModelContract {
    /** Enough for shared state to show, on any machine. */
    private static final int THREADS = 4;

    private ModelContract() {}

    /** Runs {@link #verify(Model, int)} with 200 draws. */
    public static void verify(Model<?> model) {
        verify(model, 200);
    }

    /**
     * Checks that names are distinct and stable, that draws lie inside their supports, that a seed fixes the data, and
     * that calls on several threads do not disturb each other. It simulates each draw six times.
     *
     * @throws AssertionError at the first breach, saying how to mend it
     */
    public static <D> void verify(Model<D> model, int draws) {
        List<String> names = names(model);
        check(!model.name().isBlank(), "the model's name is blank");
        check(!model.statistics().isEmpty(), "the model has no statistics");
        check(names.stream().noneMatch(String::isBlank), "a name is blank: " + names);
        check(Set.copyOf(names).size() == names.size(), "quantities and statistics need distinct names: " + names);
        String modelName = model.name();
        List<List<Double>> first = rows(model, draws);
        check(
                first.stream().anyMatch(row -> row.size() == names.size()),
                "all " + draws + " simulations were discarded");
        check(
                first.equals(rows(model, draws)),
                "the same seed gave other data. Draw only from the generator passed in, and keep no state between calls");
        check(
                Breaches.onThreads(THREADS, () -> rows(model, draws)).stream().allMatch(first::equals),
                "calls on several threads gave other data. Keep working arrays in local variables, not in fields");
        check(
                modelName.equals(model.name()) && names.equals(names(model)),
                "names changed between calls: " + names + ", then " + names(model));
    }

    private static List<String> names(Model<?> model) {
        List<String> names = new ArrayList<>();
        model.prior().parameters().forEach(quantity -> names.add(quantity.name()));
        model.latent().forEach(quantity -> names.add(quantity.name()));
        model.derived().forEach(derived -> names.add(derived.quantity().name()));
        model.statistics().forEach(statistic -> names.addAll(statistic.columns()));
        return names;
    }

    private static <D> List<List<Double>> rows(Model<D> model, int draws) {
        return IntStream.rangeClosed(1, draws).mapToObj(row -> row(model, row)).toList();
    }

    private static <D> List<Double> row(Model<D> model, int number) {
        RandomGenerator random = new SplittableRandom(number).split();
        Prior prior = model.prior();
        double[] values = prior.sample(random);
        Parameters parameters = prior.named(values, number);
        List<Double> row = new ArrayList<>();
        addInside(row, prior.parameters(), values, parameters);
        check(
                prior.logDensity(values) > Double.NEGATIVE_INFINITY,
                "the prior has no density at its own draw " + parameters);
        Outcome<D> outcome;
        try {
            outcome = model.simulate(parameters, random);
        } catch (Exception e) {
            throw new AssertionError("the simulator threw " + e + " at " + parameters, e);
        }
        outcome.data().ifPresent(data -> {
            addInside(row, model.latent(), outcome.latent(), parameters);
            for (Derived derived : model.derived()) {
                addInside(
                        row,
                        List.of(derived.quantity()),
                        new double[] {derived.function().applyAsDouble(parameters)},
                        parameters);
            }
            for (Statistic<D> statistic : model.statistics()) {
                List<Quantity> columns = statistic.columns().stream()
                        .map(name -> new Quantity(name, Support.REAL))
                        .toList();
                addInside(row, columns, statistic.compute(data), parameters);
            }
        });
        return row;
    }

    private static void addInside(List<Double> row, List<Quantity> quantities, double[] values, Parameters at) {
        check(
                values.length == quantities.size(),
                values.length + " values were given for "
                        + quantities.stream().map(Quantity::name).toList());
        for (int i = 0; i < values.length; i++) {
            Quantity quantity = quantities.get(i);
            if (!quantity.support().contains(values[i])) {
                throw new AssertionError(quantity.name() + " = " + values[i] + " is outside its support, "
                        + quantity.support() + ", at " + at);
            }
            row.add(values[i]);
        }
    }
}
