package org.approxbayes.report.internal.figure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/** One panel, built up layer by layer. It is written by hand because a report holds hundreds and must add little to a run. */
public final class Plot {
    /** The colours of Okabe and Ito, which readers with colour blindness can tell apart. */
    public static final List<String> COLOURS =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");

    public static final String BLUE = "#0072B2";
    public static final String RED = "#D55E00";
    public static final String GREY = "#8a8a8a";

    private static final int TEXT_SIZE = 10;

    private final PlotAxis x;
    private final PlotAxis y;
    private final StringBuilder layers = new StringBuilder();
    private final Map<String, String> legend = new LinkedHashMap<>();
    private List<String> categories = List.of();
    private boolean yTicks = true;

    public Plot(PlotAxis x, PlotAxis y) {
        this.x = x;
        this.y = y;
    }

    /** A panel whose x positions 0, 1, 2 ... are named. */
    public static Plot categorical(String title, List<String> categories, PlotAxis y) {
        Plot plot = new Plot(new PlotAxis(title, -0.5, categories.size() - 0.5, false), y);
        plot.categories = categories;
        return plot;
    }

    public Plot withoutYTicks() {
        yTicks = false;
        return this;
    }

    public Plot withoutXTicks() {
        categories = List.of("");
        return this;
    }

    /** An empty {@code label} leaves a layer out of the legend. */
    public Plot line(String label, double[] xs, double[] ys, String colour, boolean dashed) {
        String style = "fill=\"none\" stroke=\"" + colour + "\" stroke-width=\"1.7\" stroke-linejoin=\"round\""
                + (dashed ? " stroke-dasharray=\"5 3\"" : "");
        return layer(label, path(xs, ys), style, "M0 0h16");
    }

    /** The area between a curve and the bottom of the panel. */
    public Plot area(String label, double[] xs, double[] ys, String colour) {
        String outline = path(xs, ys);
        return outline.isEmpty()
                ? this
                : layer(
                        label,
                        outline + "V" + Frame.INNER_HEIGHT + "H" + px(xs[0]) + "Z",
                        "fill=\"" + colour + "\" fill-opacity=\".2\"",
                        "M0 -5h16v10h-16Z");
    }

    /** The area between two curves. */
    public Plot band(String label, double[] xs, double[] lower, double[] upper, String colour) {
        int[] back = IntStream.range(0, xs.length).map(i -> xs.length - 1 - i).toArray();
        return layer(
                label,
                path(xs, lower)
                        + path(Vectors.gather(xs, back), Vectors.gather(upper, back))
                                .replace('M', 'L') + "Z",
                "fill=\"" + colour + "\" fill-opacity=\".2\"",
                "M0 -5h16v10h-16Z");
    }

    /** A NaN in {@code xs} ends one polygon and starts the next. */
    public Plot polygons(String label, double[] xs, double[] ys, String colour, double opacity) {
        StringBuilder outlines = new StringBuilder();
        int from = 0;
        for (int i = 0; i <= xs.length; i++) {
            if (i == xs.length || Double.isNaN(xs[i])) {
                outlines.append(path(Arrays.copyOfRange(xs, from, i), Arrays.copyOfRange(ys, from, i)));
                from = i + 1;
            }
        }
        return layer(
                label,
                outlines.toString(),
                "fill=\"" + colour + "\" fill-opacity=\"" + Numbers.show(opacity, 3) + "\"",
                "M0 -5h16v10h-16Z");
    }

    public Plot arrow(String label, double from, double to, double at, String colour) {
        String head = to > from ? "m-4 -2.5l4 2.5l-4 2.5" : "m4 -2.5l-4 2.5l4 2.5";
        return layer(
                label,
                "M" + px(from) + " " + py(at) + "H" + px(to) + head,
                "fill=\"none\" stroke=\"" + colour + "\"",
                "M0 0h16m-4 -2.5l4 2.5l-4 2.5");
    }

    /** It is moved sideways as far as is needed to stay inside the panel. */
    public Plot text(String text, double atX, double atY) {
        String shown = Lettering.fitted(text, TEXT_SIZE, Frame.INNER_WIDTH / 3.0);
        double half = Lettering.width(shown, TEXT_SIZE) / 2;
        layers.append("<text x=\"" + Math.round(Math.max(half, Math.min(Frame.INNER_WIDTH - half, px(atX)))) + "\" y=\""
                + Math.round(py(atY) + TEXT_SIZE / 3.0) + "\" font-size=\"" + TEXT_SIZE
                + "\" text-anchor=\"middle\" stroke=\"#fff\" stroke-width=\"2\" paint-order=\"stroke\">"
                + Markup.escape(shown) + "</text>");
        return this;
    }

    public Plot points(String label, double[] xs, double[] ys, String colour, double size) {
        StringBuilder dots = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            if (visible(x, xs[i]) && visible(y, ys[i])) {
                dots.append('M').append(px(xs[i])).append(' ').append(py(ys[i])).append("h.1");
            }
        }
        return layer(
                label,
                dots.toString(),
                "stroke=\"" + colour + "\" stroke-width=\"" + size + "\" stroke-linecap=\"round\" stroke-opacity=\""
                        + (size < 4 ? ".6" : "1") + "\"",
                "M6 -1h3v2h-3Z");
    }

    public Plot cross(String label, double atX, double atY, String colour) {
        String shape = "m-5 -5l10 10m0 -10l-10 10";
        return layer(
                label,
                "M" + px(atX) + " " + py(atY) + shape,
                "stroke=\"" + colour + "\" stroke-width=\"2.6\"",
                "M8 0" + shape);
    }

    public Plot box(String label, double left, double right, double bottom, double top, String colour) {
        return layer(
                label,
                "M" + px(left) + " " + py(bottom) + "H" + px(right) + "V" + py(top) + "H" + px(left) + "Z",
                "fill=\"" + colour + "\" fill-opacity=\".35\" stroke=\"" + colour + "\" stroke-width=\".8\"",
                "M0 -5h16v10h-16Z");
    }

    /** A box for the middle half of the values, a line at the median, and whiskers to 2.5% and 97.5%. */
    public Plot boxplot(String label, double at, double width, double[] values, String colour) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        DoubleUnaryOperator quantile = p -> sorted[(int) Math.round(p * (sorted.length - 1))];
        line(
                "",
                new double[] {at, at},
                new double[] {quantile.applyAsDouble(0.025), quantile.applyAsDouble(0.975)},
                colour,
                false);
        line(
                "",
                new double[] {at - width / 2, at + width / 2},
                Vectors.filled(2, quantile.applyAsDouble(0.5)),
                colour,
                false);
        return box(
                label,
                at - width / 2,
                at + width / 2,
                quantile.applyAsDouble(0.25),
                quantile.applyAsDouble(0.75),
                colour);
    }

    /** A point with a vertical error bar. */
    public Plot interval(String label, double at, double centre, double halfWidth, String colour) {
        return line("", new double[] {at, at}, new double[] {centre - halfWidth, centre + halfWidth}, colour, false)
                .points(label, new double[] {at}, new double[] {centre}, colour, 7);
    }

    public Plot horizontal(String label, double at) {
        return line(label, new double[] {x.low(), x.high()}, new double[] {at, at}, "#333", true);
    }

    public Plot vertical(String label, double at, String colour) {
        return line(label, new double[] {at, at}, new double[] {y.low(), y.high()}, colour, false);
    }

    private Plot layer(String label, String path, String style, String key) {
        if (!path.isEmpty()) {
            layers.append("<path d=\"").append(path).append("\" ").append(style).append("/>");
        }
        if (!label.isEmpty()) {
            legend.putIfAbsent(label, "<path d=\"" + key + "\" " + style + "/>");
        }
        return this;
    }

    private String path(double[] xs, double[] ys) {
        StringBuilder path = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            if (Double.isFinite(x.fraction(xs[i])) && Double.isFinite(y.fraction(ys[i]))) {
                path.append(path.isEmpty() ? 'M' : 'L')
                        .append(px(xs[i]))
                        .append(' ')
                        .append(py(ys[i]));
            }
        }
        return path.toString();
    }

    private static boolean visible(PlotAxis ruler, double value) {
        return ruler.fraction(value) >= 0 && ruler.fraction(value) <= 1;
    }

    private double px(double value) {
        return Frame.pixel(x.fraction(value), Frame.INNER_WIDTH);
    }

    private double py(double value) {
        return Frame.pixel(1 - y.fraction(value), Frame.INNER_HEIGHT);
    }

    /** A document of its own, which can also stand inside a page. */
    public String svg(String description) {
        return new Frame(x, y, categories, yTicks).around(layers.toString(), legend, description);
    }
}
