package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.JointSample;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.Verdict;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.results.internal.ModelAccount;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.PredictiveResult;
import org.approxbayes.results.internal.QuantityResult;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.results.internal.WindowDetails;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.CsvWriter;
import org.jspecify.annotations.Nullable;

/** A posterior with its checks and the record of its run. */
public final class PosteriorReport implements Posterior, Report {
    private final PosteriorResult result;
    private final Verdict verdict;
    private final FitSection fit;
    private final AccountSection account;
    private final RunRecord run;
    private final Extras extras;
    private final Workers workers;

    /**
     * The files that are written only on request.
     *
     * @param draws for draws.csv; 0 for none
     * @param window whether to write window.csv, if the answer has a window
     */
    public record Extras(int draws, boolean window) {}

    /** Before any check, and without anything that only a run adds. */
    public PosteriorReport(PosteriorResult result, RunRecord run, Workers workers) {
        this(result, Verdict.NONE, null, ModelAccount.NONE, run, new Extras(0, false), workers);
    }

    public PosteriorReport(
            PosteriorResult result,
            Verdict verdict,
            @Nullable PredictiveResult predictive,
            ModelAccount account,
            RunRecord run,
            Extras extras,
            Workers workers) {
        this.account = new AccountSection(account);
        this.result = result;
        this.verdict = verdict;
        this.fit = new FitSection(verdict.goodnessOfFit().orElse(Double.NaN), predictive);
        this.run = run;
        this.extras = extras;
        this.workers = workers;
    }

    private int index(String quantity) {
        return Names.require(quantities(), quantity, "quantity");
    }

    @Override
    public String label() {
        return result.observation().label();
    }

    @Override
    public List<String> quantities() {
        return result.table().targetNames();
    }

    @Override
    public Marginal marginal(String quantity) {
        return result.quantities().get(index(quantity)).marginal();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.of(
                        verdict.observationWarnings(),
                        result.warnings(),
                        verdict.warnings(),
                        account.account().warnings())
                .flatMap(List::stream)
                .filter(result::bears)
                .toList();
    }

    @Override
    public int[] rows() {
        JointSample joint = result.joint();
        return joint.rows().length == 0
                ? new int[joint.weights().length]
                : Arrays.stream(joint.rows()).map(result.table()::number).toArray();
    }

    @Override
    public double[] weights() {
        return result.joint().weights().clone();
    }

    @Override
    public double[] sample(String quantity) {
        return result.joint().values()[index(quantity)].clone();
    }

    @Override
    public double[][] draws(int count) {
        return Vectors.transpose(result.draws().apply(count));
    }

    @Override
    public JsonObject json() {
        JsonObject own = Summary.json(result, workers);
        fit.json().asMap().forEach(own::add);
        account.json().asMap().forEach(own::add);
        JsonObject json = RunSection.summary(run, own, warnings());
        json.add("cite", Json.of(RunSection.citations(run, result.citations())));
        return json;
    }

    @Override
    public String toText() {
        return run.subject() + (label().isEmpty() ? "" : ", observation " + Names.brief(label())) + ": "
                + Numbers.grouped(run.simulations()) + " simulations; observed "
                + Summary.observed(result.observation()) + "\n\n"
                + Summary.answer(result, workers).text()
                + Summary.shapes(result).stream()
                        .map(line -> "\n" + line + "\n")
                        .collect(Collectors.joining()) + "\n"
                + Summary.method(result).text()
                + (result.choice() == null ? "" : "\n" + result.choice().reason() + "\n")
                + (result.check() == null ? "" : "\n" + CheckSection.finding(result.check()) + "\n") + account.text();
    }

    @Override
    public Map<String, Disk.Content> files() {
        Page page = new PosteriorPage(result, run, workers).build(warnings(), account);
        fit.describe(page);
        Map<String, Disk.Content> files = RunSection.close(page, run, "run", result.citations());
        files.putAll(account.files());
        JointSample joint = result.joint();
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
        files.put("posterior.csv", CsvWriter.columns(header, columns, joint.weights().length, workers));
        files.put(
                "density.csv",
                Disk.text(CsvWriter.line(List.of("quantity", "value", "density", "error"))
                        + String.join(
                                "",
                                workers.map(
                                        quantities().size(),
                                        q -> density(result.quantities().get(q))))));
        Map<String, WindowDetails> windows = new LinkedHashMap<>();
        for (QuantityResult quantity : extras.window() ? result.quantities() : List.<QuantityResult>of()) {
            quantity.explanation()
                    .window()
                    .ifPresent(window -> windows.put(quantity.target().name(), window));
        }
        if (!windows.isEmpty()) {
            files.put(WindowFile.NAME, WindowFile.of(windows, workers));
        }
        int draws = extras.draws();
        if (draws > 0) {
            files.put(
                    "draws.csv", CsvWriter.columns(quantities(), result.draws().apply(draws), draws, workers));
        }
        return files;
    }

    private static String density(QuantityResult quantity) {
        Marginal margin = quantity.marginal();
        return Arrays.stream(quantity.posterior().grid())
                .mapToObj(x -> CsvWriter.line(List.of(margin.name(), x, margin.density(x), margin.densityError(x))))
                .collect(Collectors.joining());
    }
}
