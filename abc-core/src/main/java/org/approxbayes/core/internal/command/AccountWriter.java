package org.approxbayes.core.internal.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.approxbayes.api.Chart;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.ModelReport;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.results.internal.ModelAccount;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/** Collects what a model adds to one posterior. */
final class AccountWriter implements ModelReport {
    private static final Pattern FREE_NAME = Pattern.compile("(?!(posterior|density|draws|validation)$)[a-z][a-z-]*");

    private static final Pattern FREE_FILE = Pattern.compile(
            "(?!(posterior|density|draws|validation|report|replay|summary|table[a-z-]*)\\.)[a-z][a-z-]*\\.[a-z]+");

    /** The run's prior, and its raw observed data if it has any. */
    record Given(Prior prior, @Nullable Object data) {}

    private final PosteriorResult result;
    private final Given given;
    private final Map<String, String> files = new TreeMap<>();
    private final Constraint constraint;
    private final int forecast;
    private final Workers workers;
    private final RandomGenerator random;
    private final List<ModelAccount.Section> sections = new ArrayList<>();
    private final List<ModelAccount.Sheet> sheets = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

    AccountWriter(
            PosteriorResult result, Given given, Constraint constraint, int forecast, Workers workers, long seed) {
        this.result = result;
        this.given = given;
        this.constraint = constraint;
        this.forecast = forecast;
        this.workers = workers;
        this.random = RandomStream.of(seed, RandomStream.Use.REPORT);
    }

    ModelAccount of(Model<?> model) {
        model.report(this);
        return new ModelAccount(
                List.copyOf(sections), List.copyOf(sheets), Collections.unmodifiableMap(files), List.copyOf(warnings));
    }

    @Override
    public Map<String, Double> observed() {
        return Collections.unmodifiableMap(result.observation().values());
    }

    @Override
    public int forecast() {
        return forecast;
    }

    @Override
    public <T> List<T> overDraws(int count, BiFunction<Parameters, RandomGenerator, T> job) {
        Prior prior = constraint.prior();
        if (prior == null) {
            throw new InputException(
                    "this model's report needs all of its parameters. Leave out --params; the simulations will be reused.");
        }
        double[][] parameters = Vectors.pick(result.joint().values(), constraint.positions());
        int[] points = Vectors.resample(result.joint().weights(), count, random);
        long seed = random.nextLong();
        return workers.map(
                count, i -> job.apply(prior.named(Vectors.row(parameters, points[i]), 0), new RandomStream(seed, i)));
    }

    @Override
    public void section(String heading, String text, List<Chart> charts) {
        sections.add(new ModelAccount.Section(heading, text, List.copyOf(charts)));
    }

    @Override
    public void table(String name, List<String> header, List<List<Object>> rows, boolean shown) {
        if (!FREE_NAME.matcher(name).matches() || rows.stream().anyMatch(row -> row.size() != header.size())) {
            throw new InputException(
                    "the model's table \"" + name
                            + "\" needs a name of lower-case letters that abc does not use, and rows as long as its header. Mend the model.");
        }
        sheets.add(new ModelAccount.Sheet(name, List.copyOf(header), List.copyOf(rows), sections.size() - 1, shown));
    }

    @Override
    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    @Override
    public <T> Optional<T> observedData(Class<T> type) {
        return Optional.ofNullable(given.data()).filter(type::isInstance).map(type::cast);
    }

    @Override
    public Prior prior() {
        return given.prior();
    }

    @Override
    public void file(String name, String text) {
        if (!FREE_FILE.matcher(name).matches()) {
            throw new InputException("the model's file \"" + name
                    + "\" needs a name of lower-case letters that abc does not use, and an ending. Mend the model.");
        }
        files.put(name, text);
    }
}
