package org.approxbayes.core.internal.report;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.Summariser;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.inference.Draws;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.inference.Joint;
import org.approxbayes.core.internal.inference.Margin;
import org.approxbayes.core.internal.inference.Recalibration;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.support.Workers;
import org.approxbayes.core.internal.table.StoredSchema;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.text.CsvWriter;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;

/** A posterior together with the record of its run. */
public final class Result implements Posterior {
    private final Estimate estimate;
    private final Table prior;
    private final Checks checks;
    private final Context context;

    public Result(Estimate estimate, Table prior, Checks checks, Context context) {
        this.checks = checks;
        this.estimate = estimate;
        this.prior = prior;
        this.context = context;
    }

    public Estimate estimate() {
        return estimate;
    }

    @Override
    public String label() {
        return estimate.observation().label();
    }

    @Override
    public List<String> quantities() {
        return estimate.table().targetNames();
    }

    @Override
    public Marginal marginal(String quantity) {
        return estimate.margin(quantity);
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(estimate.warnings().stream(), checks.warnings()).toList();
    }

    @Override
    public int[] rows() {
        return Arrays.stream(estimate.joint().rows())
                .map(estimate.table()::number)
                .toArray();
    }

    @Override
    public double[] weights() {
        return estimate.joint().weights().clone();
    }

    @Override
    public double[] sample(String quantity) {
        return estimate.joint()
                .values()[Names.require(quantities(), quantity, "quantity")]
                .clone();
    }

    @Override
    public double[][] draws(int count) {
        return Vectors.transpose(Draws.of(estimate, count));
    }

    public JsonObject json() {
        JsonObject own = Summary.json(estimate);
        checks.json().asMap().forEach(own::add);
        JsonObject json = context.summary(own, warnings());
        json.add("cite", Json.of(citations()));
        return json;
    }

    private List<String> citations() {
        Method method = estimate.problem().method();
        Set<String> summaries = estimate.margins().stream()
                .flatMap(m -> m.decision().stream())
                .map(decision -> decision.specification().space().summaries())
                .collect(Collectors.toSet());
        List<String> cited = context.cite(Stream.concat(
                estimate.margins().stream()
                        .map(m -> m.origin() instanceof Margin.Weighed weighed
                                ? weighed.weighting()
                                : m.decision().orElseThrow().specification().adjustment()),
                method.catalog().all(Summariser.class).stream()
                        .filter(summariser -> summaries.contains(summariser.name()))));
        return Stream.concat(
                        cited.stream(),
                        method.options().recalibrate ? Stream.of(Recalibration.CITATION) : Stream.empty())
                .toList();
    }

    @Override
    public String toJson() {
        return Json.pretty(json());
    }

    @Override
    public String toText() {
        return context.subject() + (label().isEmpty() ? "" : ", observation " + Names.brief(label())) + ": "
                + Numbers.grouped(context.simulations()) + " simulations; observed "
                + Summary.observed(estimate.observation()) + "\n\n"
                + Summary.answer(estimate).text() + "\n"
                + Summary.method(estimate).text();
    }

    /** With {@code draws} of 0, there is no draws.csv. */
    public void write(Path folder, int draws) {
        Page page = new PosteriorPage(estimate, prior, context).build(warnings());
        checks.describe(page);
        Map<String, Disk.Content> files = context.close(page, "run", citations());
        Joint joint = estimate.joint();
        Workers workers = estimate.problem().method().workers();
        // A quantity may itself be named row or weight.
        List<String> header = Stream.concat(
                        Stream.of("row", "weight")
                                .map(name -> quantities().contains(name) ? StoredSchema.RESERVED + name : name),
                        quantities().stream())
                .toList();
        double[][] columns = Stream.concat(
                        Stream.of(Arrays.stream(rows()).asDoubleStream().toArray(), joint.weights()),
                        Arrays.stream(joint.values()))
                .toArray(double[][]::new);
        files.put("posterior.csv", CsvWriter.columns(header, columns, joint.rows().length, workers));
        files.put(
                "density.csv",
                Disk.text(CsvWriter.line(List.of("quantity", "value", "density", "error"))
                        + String.join(
                                "",
                                workers.map(
                                        quantities().size(),
                                        q -> density(estimate.margins().get(q))))));
        if (draws > 0) {
            files.put("draws.csv", CsvWriter.columns(quantities(), Draws.of(estimate, draws), draws, workers));
        }
        ResultFolder.write(folder, files, json());
    }

    private static String density(Margin margin) {
        return Arrays.stream(margin.smoothed().grid())
                .mapToObj(x -> CsvWriter.line(List.of(margin.name(), x, margin.density(x), margin.densityError(x))))
                .collect(Collectors.joining());
    }
}
