package org.approxbayes.estimators.internal.method.options;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Transformation;
import org.approxbayes.api.Weighting;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.regression.InverseLinear;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.jspecify.annotations.Nullable;

/** The settings of the built-in estimators: each declared once, and their values in one run. Null stands for auto. */
public final class Options {
    /** Which rows cross-validation leaves out, and from which window. */
    public enum LeftOut {
        WINDOW,
        NEAR,
        ALL
    }

    private static final String NONE = "none";

    public static final Setting<Optional<Integer>> ACCEPT =
            open("accept", "auto|COUNT", "How many rows the window holds.", Options::accept);
    public static final Setting<Optional<Double>> TOLERANCE =
            open("tolerance", "FRACTION", "The same, as a fraction of the table.", Options::tolerance);
    public static final Setting<Optional<Double>> RADIUS =
            open("radius", "B", "The same, as a fixed distance.", Setting.positive("radius", "", 1)::read);
    public static final Setting<Scale> SCALE = choice("scale", "NAME", "mad (default), sd or covariance.", Scale.MAD);

    /** Its value is the inverse of the matrix. */
    public static final Setting<Optional<double[][]>> BANDWIDTH =
            open("bandwidth", "MATRIX", "A full bandwidth matrix by rows, as '1,0.5;0.5,2'.", Options::inverse);

    public static final Setting<String> KERNEL = preset(
            "kernel",
            "NAME",
            "epanechnikov (default), uniform, triangular, biweight, gaussian or cosine.",
            new Kernels.Epanechnikov().name(),
            Assignments::text);
    public static final Setting<Optional<Map<String, Object>>> TRANSFORM = open(
            "transform",
            "CHOICE",
            "Of the statistics: auto (default), none, or as S=log,H=sqrt.",
            given -> is(given, NONE) ? Map.of() : Assignments.pairs(given));
    public static final Setting<LinkChoice> PARAMETER_TRANSFORM = preset(
            "param-transform",
            "CHOICE",
            "auto (default), none, cut, or as a=log,b=logit:2:10.",
            LinkChoice.AUTO,
            LinkChoice::read);
    public static final Setting<Optional<String>> SUMMARIES = open(
            "summaries",
            "NAME",
            "auto (default), none, subset, pls, semi-automatic, moments or network.",
            Assignments::text);
    public static final Setting<Optional<String>> ADJUST = open(
            "adjust",
            "NAME",
            "auto (default), none, linear, quadratic, ridge, neural, inverse-linear or forest.",
            Assignments::text);
    public static final Setting<Optional<Boolean>> HETEROSCEDASTIC = open(
            "heteroscedastic",
            "",
            "Correct the variance of the residuals too.",
            Setting.flag("heteroscedastic", "", false)::read);
    public static final Setting<LeftOut> CV =
            choice("cv", "ROWS", "The paper recipe's cross-validation: window (default), near or all.", LeftOut.WINDOW);

    /** 500 is the default of the published method (Raynal and others 2019). */
    public static final Setting<Integer> TREES = preset(
            "trees", "N", "Trees in a forest. Default: 500.", 500, given -> Numbers.count("trees", given, 1, 100_000));

    public static final Setting<Boolean> RECALIBRATE = preset(
            "recalibrate",
            "",
            "Correct the posterior by how the accepted rows fare as observations.",
            false,
            Setting.flag("recalibrate", "", false)::read);

    /** Three cuts in turn, which is as deep as the search goes, give at most eight modes. */
    public static final Setting<Optional<Integer>> MODES = open(
            "modes",
            "auto|COUNT",
            "How many modes the score recipe adjusts apart; 1 for none.",
            given -> Numbers.count("modes", given, 1, 8));

    public static final List<Setting<?>> ALL = List.of(
            ACCEPT,
            TOLERANCE,
            RADIUS,
            SCALE,
            BANDWIDTH,
            KERNEL,
            TRANSFORM,
            PARAMETER_TRANSFORM,
            SUMMARIES,
            ADJUST,
            HETEROSCEDASTIC,
            CV,
            TREES,
            RECALIBRATE,
            MODES);

    /** Those that say what a window holds and how it is weighted. */
    public static final List<Setting<?>> OF_WINDOW =
            List.of(ACCEPT, TOLERANCE, RADIUS, SCALE, BANDWIDTH, KERNEL, TRANSFORM);

    /** Of each group, only one can be set. */
    public static final List<List<Setting<?>>> ALTERNATIVES =
            List.of(List.of(ACCEPT, TOLERANCE, RADIUS), List.of(SCALE, BANDWIDTH));

    public final Settings settings;
    public final @Nullable Integer accept;
    public final @Nullable Double tolerance;
    public final @Nullable Double radius;
    public final Scale scale;
    public final double @Nullable [][] inverseBandwidth;
    public final @Nullable Map<String, Transformation> transform;
    public final LinkChoice links;
    public final @Nullable Adjustment adjustment;
    public final @Nullable Weighting weighting;
    public final @Nullable Boolean heteroscedastic;
    public final boolean summariesAuto;
    public final @Nullable Summariser summariser;
    public final LeftOut validation;
    public final int trees;
    public final boolean recalibrate;
    public final @Nullable Integer modes;

    public Options(Settings settings, Extensions extensions) {
        this.settings = settings;
        accept = settings.get(ACCEPT).orElse(null);
        tolerance = settings.get(TOLERANCE).orElse(null);
        radius = settings.get(RADIUS).orElse(null);
        scale = settings.get(SCALE);
        inverseBandwidth = settings.get(BANDWIDTH).orElse(null);
        // A matrix has the units of the statistics as they are, so it rules out choosing their transformations.
        transform = settings.get(TRANSFORM)
                .map(names -> at(settings, TRANSFORM, () -> transformations(names, extensions)))
                .orElse(inverseBandwidth != null ? Map.of() : null);
        Optional<Extension> adjust =
                settings.get(ADJUST).map(name -> at(settings, ADJUST, () -> adjust(name, extensions)));
        weighting = adjust.orElse(null) instanceof Weighting whole ? whole : null;
        adjustment = weighting == null && adjust.orElse(null) instanceof Adjustment local ? local : null;
        // Under a link, the inverse fit would take the prior for flat on the link's scale.
        links = settings.get(PARAMETER_TRANSFORM).from(settings, adjustment instanceof InverseLinear);
        heteroscedastic = settings.get(HETEROSCEDASTIC).orElse(null);
        summariesAuto = settings.get(SUMMARIES).isEmpty();
        summariser = settings.get(SUMMARIES)
                .filter(name -> !is(name, NONE))
                .map(name -> at(settings, SUMMARIES, () -> extensions.get(Summariser.class, name)))
                .orElse(null);
        validation = settings.get(CV);
        trees = settings.get(TREES);
        recalibrate = settings.get(RECALIBRATE);
        modes = settings.get(MODES).orElse(null);
        if (weighting != null
                && (recalibrate || summariser != null || Boolean.TRUE.equals(heteroscedastic) || modes != null)) {
            throw settings.error(
                    ADJUST,
                    "\"" + weighting.name()
                            + "\" has no window and no residuals. Leave out --recalibrate, --summaries, --modes and --heteroscedastic.");
        }
    }

    public static Kernel kernel(Settings settings, Extensions extensions) {
        String name = settings.get(KERNEL);
        return at(settings, KERNEL, () -> extensions.get(Kernel.class, name));
    }

    public boolean windowFixed() {
        return accept != null || tolerance != null || radius != null;
    }

    /** Refuses, before anything is simulated, options that do not fit the table to come. */
    public void check(List<String> targets, List<String> statistics, long rows) {
        if (accept != null && accept > rows && weighting == null) {
            throw settings.error(
                    ACCEPT,
                    accept + " rows cannot be accepted from a table of " + rows + ". Accept fewer, or simulate more.");
        }
        if (transform != null) {
            transform
                    .keySet()
                    .forEach(name -> at(settings, TRANSFORM, () -> Names.require(statistics, name, "statistic")));
        }
        links.named()
                .keySet()
                .forEach(name -> at(settings, PARAMETER_TRANSFORM, () -> Names.require(targets, name, "parameter")));
        if (inverseBandwidth != null && inverseBandwidth.length != statistics.size()) {
            throw settings.error(
                    BANDWIDTH,
                    "the matrix has " + inverseBandwidth.length + " rows but there are " + statistics.size()
                            + " statistics (" + Names.list(statistics) + "). Give a row and a column for each.");
        }
    }

    private static <T> T at(Settings settings, Setting<?> setting, Supplier<T> action) {
        try {
            return action.get();
        } catch (InputException e) {
            throw settings.error(setting, String.valueOf(e.getMessage()));
        }
    }

    static boolean is(Object given, String word) {
        return Assignments.text(given).equalsIgnoreCase(word);
    }

    /** A setting for which "auto" means the default. A list of single values stands for its text, as in a flag. */
    private static <T> Setting<T> preset(
            String name, String label, String help, T standard, Function<Object, T> reader) {
        return Setting.of(
                name,
                label,
                help,
                standard,
                given -> is(given, "auto")
                        ? standard
                        : reader.apply(
                                given instanceof List<?> items && !isMatrix(items) ? Assignments.text(items) : given));
    }

    /** A setting that is chosen from the data unless it is given. */
    private static <T> Setting<Optional<T>> open(String name, String label, String help, Function<Object, T> reader) {
        return preset(name, label, help, Optional.empty(), given -> Optional.of(reader.apply(given)));
    }

    private static <E extends Enum<E>> Setting<E> choice(String name, String label, String help, E standard) {
        List<E> constants = List.of(standard.getDeclaringClass().getEnumConstants());
        List<String> words =
                constants.stream().map(constant -> Names.fold(constant.name())).toList();
        Setting<String> word = Setting.choice(name, help, words.toArray(String[]::new));
        return preset(name, label, help, standard, given -> constants.get(words.indexOf(word.read(given))));
    }

    private static int accept(Object given) {
        if (Assignments.text(given).matches("0?\\.\\d+")) {
            throw new InputException("accept takes a number of rows. For a fraction, use --tolerance " + given + ".");
        }
        return Numbers.count("accept", given, 1, Integer.MAX_VALUE);
    }

    private static double tolerance(Object given) {
        double fraction = Numbers.parse("tolerance", given);
        if (fraction <= 0 || fraction > 1) {
            throw new InputException("tolerance must be a fraction above 0 and at most 1, not " + given
                    + ". For a number of rows, use --accept.");
        }
        return fraction;
    }

    private static boolean isMatrix(List<?> rows) {
        return !rows.isEmpty() && rows.stream().allMatch(List.class::isInstance);
    }

    private static double[][] inverse(Object given) {
        Stream<List<?>> rows = given instanceof List<?> list
                ? list.stream().map(row -> (List<?>) row)
                : Pattern.compile(";").splitAsStream(Assignments.text(given)).map(Assignments::items);
        double[][] matrix = rows.map(row -> row.stream()
                        .mapToDouble(cell -> Numbers.parse("each entry", cell))
                        .toArray())
                .toArray(double[][]::new);
        if (matrix.length == 0 || Arrays.stream(matrix).anyMatch(row -> row.length != matrix.length)) {
            throw new InputException("the matrix must be square. Write it by rows, as 1,0.5;0.5,2.");
        }
        return Matrices.inverse(matrix)
                .orElseThrow(() -> new InputException("the matrix is singular. Give one that can be inverted."));
    }

    private static Extension adjust(String name, Extensions extensions) {
        if (extensions.all(Weighting.class).stream().anyMatch(weighting -> is(name, weighting.name()))) {
            return extensions.get(Weighting.class, name);
        }
        if (extensions.faults().isEmpty()) {
            Names.require(
                    Stream.concat(extensions.all(Adjustment.class).stream(), extensions.all(Weighting.class).stream())
                            .map(Extension::name)
                            .toList(),
                    name,
                    "adjustment");
        }
        return extensions.get(Adjustment.class, name);
    }

    private static Map<String, Transformation> transformations(Map<String, Object> names, Extensions extensions) {
        Map<String, Transformation> found = new LinkedHashMap<>();
        names.forEach((statistic, name) -> found.put(
                statistic,
                is(name, NONE)
                        ? Transformations.IDENTITY
                        : extensions.get(Transformation.class, Assignments.text(name))));
        return found;
    }
}
