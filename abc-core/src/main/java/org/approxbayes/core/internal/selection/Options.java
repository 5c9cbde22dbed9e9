package org.approxbayes.core.internal.selection;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Transformation;
import org.approxbayes.api.Weighting;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.algebra.Matrices;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.regression.Link;
import org.approxbayes.core.internal.support.Assignments;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.window.Scale;
import org.approxbayes.core.internal.window.Transformations;
import org.jspecify.annotations.Nullable;

/** An estimator's text, parsed and matched with what is installed. Null stands for auto. */
public final class Options {
    /** Which rows cross-validation leaves out, and from which window. */
    public enum Validation {
        WINDOW,
        NEAR,
        ALL
    }

    public final Estimator estimator;
    public final @Nullable Integer accept;
    public final @Nullable Double tolerance;
    public final @Nullable Double radius;
    public final Scale scale;
    public final double @Nullable [][] inverseBandwidth;
    public final @Nullable Map<String, Transformation> transform;
    public final Map<String, Optional<Link>> links;
    public final boolean noLinks;
    public final @Nullable Adjustment adjustment;
    public final @Nullable Weighting weighting;
    public final @Nullable Boolean heteroscedastic;
    public final boolean summariesAuto;
    public final @Nullable Summariser summariser;
    public final Validation validation;
    public final int trees;
    public final boolean recalibrate;
    /** "paper", "score", or null to let the other options decide. */
    public final @Nullable String recipe;

    public Options(Estimator estimator, Catalog catalog) {
        this.estimator = estimator;
        recipe = read("recipe", text -> word("recipe", text, "paper", "score"));
        accept = read("accept", Options::accept);
        tolerance = read("tolerance", Options::tolerance);
        radius = read("radius", Setting.positive("radius", "", 1)::parse);
        scale = Objects.requireNonNullElse(
                read(
                        "scale",
                        text -> Scale.valueOf(
                                word("scale", text, "mad", "sd", "covariance").toUpperCase(Locale.ROOT))),
                Scale.MAD);
        inverseBandwidth = read("bandwidth", Options::inverse);
        Map<String, Transformation> given = read("transform", text -> transformations(text, catalog));
        // A matrix has the units of the statistics as they are, so it rules out choosing their transformations.
        transform = given == null && inverseBandwidth != null ? Map.of() : given;
        noLinks = is("param-transform", "none");
        links = noLinks
                ? Map.of()
                : Objects.requireNonNullElse(read("param-transform", text -> mapped(text, Link::parse)), Map.of());
        weighting = catalog.all(Weighting.class).stream().anyMatch(w -> is("adjust", w.name()))
                ? read("adjust", name -> catalog.get(Weighting.class, name))
                : null;
        adjustment = weighting != null ? null : read("adjust", name -> adjustment(name, catalog));
        heteroscedastic = read("heteroscedastic", text -> flag("heteroscedastic", text));
        summariesAuto = is("summaries", "auto") || !estimator.options().containsKey("summaries");
        summariser = is("summaries", "none") ? null : read("summaries", name -> catalog.get(Summariser.class, name));
        validation = Objects.requireNonNullElse(
                read(
                        "cv",
                        text -> Validation.valueOf(
                                word("cv", text, "window", "near", "all").toUpperCase(Locale.ROOT))),
                Validation.WINDOW);
        trees = Objects.requireNonNullElse(read("trees", text -> Numbers.count("trees", text, 1, 100_000)), 500);
        recalibrate = Boolean.TRUE.equals(read("recalibrate", text -> flag("recalibrate", text)));
        if (weighting != null && (recalibrate || summariser != null || Boolean.TRUE.equals(heteroscedastic))) {
            throw fault(
                    "adjust",
                    "\"" + weighting.name()
                            + "\" has no window and no residuals. Leave out --recalibrate, --summaries and --heteroscedastic.");
        }
    }

    public boolean windowFixed() {
        return accept != null || tolerance != null || radius != null;
    }

    public InputException fault(String option, String message) {
        return new InputException(where(option) + ": " + message);
    }

    private String where(String option) {
        return estimator.source(option).isEmpty() ? "option " + option : estimator.source(option);
    }

    public <T> T at(String option, Supplier<T> action) {
        try {
            return action.get();
        } catch (InputException e) {
            throw e.at(where(option));
        }
    }

    /** Refuses, before anything is simulated, options that do not fit the table to come. */
    public void check(List<String> targets, List<String> statistics, long rows) {
        if (accept != null && accept > rows && weighting == null) {
            throw fault(
                    "accept",
                    accept + " rows cannot be accepted from a table of " + rows + ". Accept fewer, or simulate more.");
        }
        if (transform != null) {
            transform.keySet().forEach(name -> at("transform", () -> Names.require(statistics, name, "statistic")));
        }
        links.keySet().forEach(name -> at("param-transform", () -> Names.require(targets, name, "parameter")));
        if (inverseBandwidth != null && inverseBandwidth.length != statistics.size()) {
            throw fault(
                    "bandwidth",
                    "the matrix has " + inverseBandwidth.length + " rows but there are " + statistics.size()
                            + " statistics (" + Names.list(statistics) + "). Give a row and a column for each.");
        }
    }

    private boolean is(String option, String word) {
        return word.equalsIgnoreCase(estimator.options().get(option));
    }

    private <T> @Nullable T read(String option, Function<String, T> parser) {
        String text = estimator.options().get(option);
        return text == null || is(option, "auto") ? null : at(option, () -> parser.apply(text));
    }

    private static String word(String option, String text, String... words) {
        return Setting.choice(option, "", words).parse(text);
    }

    private static boolean flag(String option, String text) {
        return word(option, text, "true", "false").equals("true");
    }

    private static int accept(String text) {
        if (text.matches("0?\\.\\d+")) {
            throw new InputException("accept takes a number of rows. For a fraction, use --tolerance " + text + ".");
        }
        return Numbers.count("accept", text, 1, Integer.MAX_VALUE);
    }

    private static double tolerance(String text) {
        double fraction = Numbers.parse("tolerance", text);
        if (fraction <= 0 || fraction > 1) {
            throw new InputException("tolerance must be a fraction above 0 and at most 1, not " + text
                    + ". For a number of rows, use --accept.");
        }
        return fraction;
    }

    private static double[][] inverse(String text) {
        double[][] matrix = Pattern.compile(";")
                .splitAsStream(text)
                .map(row -> Assignments.items(row).stream()
                        .mapToDouble(cell -> Numbers.parse("each entry", cell))
                        .toArray())
                .toArray(double[][]::new);
        if (matrix.length == 0 || Arrays.stream(matrix).anyMatch(row -> row.length != matrix.length)) {
            throw new InputException("the matrix must be square. Write it by rows, as 1,0.5;0.5,2.");
        }
        return Matrices.inverse(matrix)
                .orElseThrow(() -> new InputException("the matrix is singular. Give one that can be inverted."));
    }

    private static Adjustment adjustment(String name, Catalog catalog) {
        List<String> known = Stream.concat(
                        catalog.all(Adjustment.class).stream(), catalog.all(Weighting.class).stream())
                .map(Extension::name)
                .toList();
        if (catalog.faults().isEmpty()) {
            Names.require(known, name, "adjustment");
        }
        return catalog.get(Adjustment.class, name);
    }

    private static Map<String, Transformation> transformations(String text, Catalog catalog) {
        return text.equalsIgnoreCase("none")
                ? Map.of()
                : mapped(
                        text,
                        name -> name.equalsIgnoreCase("none")
                                ? Transformations.IDENTITY
                                : catalog.get(Transformation.class, name));
    }

    private static <T> Map<String, T> mapped(String text, Function<String, T> parser) {
        Map<String, T> parsed = new LinkedHashMap<>();
        Assignments.parse(text).forEach((name, value) -> parsed.put(name, parser.apply(value)));
        return parsed;
    }
}
