package org.approxbayes.cli.internal;

import org.approxbayes.api.InputException;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.support.Disk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** One flag for each of an estimator's options, and the flags for where results go. */
final class EstimatorFlags {
    private Estimator estimator = Estimator.auto();

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for the report and the other results.")
    private @Nullable String out;

    @Option(names = "--json", description = "Print summary.json instead of a table.")
    boolean json;

    private void set(String option, String value) {
        Estimator extended = estimator.with(option, value, "--" + option);
        estimator.options().keySet().stream()
                .filter(other -> !extended.options().containsKey(other))
                .findFirst()
                .ifPresent(other -> {
                    throw new InputException("--" + other + " and --" + option + " are alternatives. Give one.");
                });
        estimator = extended;
    }

    @Option(names = "--accept", paramLabel = "auto|COUNT", description = "How many rows the window holds.")
    void accept(String value) {
        set("accept", value);
    }

    @Option(names = "--tolerance", paramLabel = "FRACTION", description = "The same, as a fraction of the table.")
    void tolerance(String value) {
        set("tolerance", value);
    }

    @Option(names = "--radius", paramLabel = "B", description = "The same, as a fixed distance.")
    void radius(String value) {
        set("radius", value);
    }

    @Option(names = "--scale", paramLabel = "NAME", description = "mad (default), sd or covariance.")
    void scale(String value) {
        set("scale", value);
    }

    @Option(
            names = "--bandwidth",
            paramLabel = "MATRIX",
            description = "A full bandwidth matrix by rows, as '1,0.5;0.5,2'.")
    void bandwidth(String value) {
        set("bandwidth", value);
    }

    @Option(
            names = "--kernel",
            paramLabel = "NAME",
            description = "epanechnikov (default), uniform, triangular, biweight, gaussian or cosine.")
    void kernel(String value) {
        set("kernel", value);
    }

    @Option(
            names = "--transform",
            paramLabel = "CHOICE",
            description = "Of the statistics: auto (default), none, or as S=log,H=sqrt.")
    void transform(String value) {
        set("transform", value);
    }

    @Option(
            names = "--param-transform",
            paramLabel = "CHOICE",
            description = "auto (default), none, or as a=log,b=logit:2:10.")
    void parameterTransform(String value) {
        set("param-transform", value);
    }

    @Option(
            names = "--summaries",
            paramLabel = "NAME",
            description = "auto (default), none, subset, pls, semi-automatic, moments or network.")
    void summaries(String value) {
        set("summaries", value);
    }

    @Option(
            names = "--adjust",
            paramLabel = "NAME",
            description = "auto (default), none, linear, quadratic, ridge, neural or forest.")
    void adjust(String value) {
        set("adjust", value);
    }

    @Option(names = "--heteroscedastic", negatable = true, description = "Correct the variance of the residuals too.")
    void heteroscedastic(boolean value) {
        set("heteroscedastic", Boolean.toString(value));
    }

    @Option(
            names = "--recipe",
            paramLabel = "NAME",
            description = "How auto chooses: score, or paper. Default: score, unless the window is given.")
    void recipe(String value) {
        set("recipe", value);
    }

    @Option(
            names = "--cv",
            paramLabel = "ROWS",
            description = "The paper recipe's cross-validation: window (default), near or all.")
    void crossValidation(String value) {
        set("cv", value);
    }

    @Option(names = "--trees", paramLabel = "N", description = "Trees in a forest. Default: 500.")
    void trees(String value) {
        set("trees", value);
    }

    @Option(
            names = "--recalibrate",
            description = "Correct the posterior by how the accepted rows fare as observations.")
    void recalibrate(boolean value) {
        set("recalibrate", Boolean.toString(value));
    }

    Analysis apply(Analysis analysis) {
        Flag.apply("--out", out, folder -> analysis.out(Disk.path(folder)));
        return analysis.estimator(estimator);
    }
}
