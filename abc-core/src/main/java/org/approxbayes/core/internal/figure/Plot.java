package org.approxbayes.core.internal.figure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.Vectors;

/** One panel, built up layer by layer. It is written by hand because a report holds hundreds and must add little to a run. */
public final class Plot {
    /** The colours of Okabe and Ito, which readers with colour blindness can tell apart. */
    public static final List<String> COLOURS =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");

    public static final String BLUE = "#0072B2";
    public static final String RED = "#D55E00";
    public static final String GREY = "#8a8a8a";
    private static final int WIDTH = 350;
    private static final int LEFT = 58;
    private static final int INNER_WIDTH = 276;
    private static final int INNER_HEIGHT = 180;
    private static final int LEGEND_LINE = 15;
    private static final double LETTER = 6.1;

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
                        outline + "V" + INNER_HEIGHT + "H" + px(xs[0]) + "Z",
                        "fill=\"" + colour + "\" fill-opacity=\".2\"",
                        "M0 -5h16v10h-16Z");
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
            legend.putIfAbsent(Names.line(label, 40), "<path d=\"" + key + "\" " + style + "/>");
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
        return pixel(x.fraction(value), INNER_WIDTH);
    }

    private double py(double value) {
        return pixel(1 - y.fraction(value), INNER_HEIGHT);
    }

    private static double pixel(double fraction, int length) {
        return Math.round(10 * length * Math.max(-20, Math.min(20, fraction))) / 10.0;
    }

    /** A document of its own, which can also stand inside a page. */
    public String svg(String description) {
        StringBuilder keys = new StringBuilder();
        double at = LEFT;
        int lines = 1;
        for (Map.Entry<String, String> key : legend.entrySet()) {
            double width = 28 + LETTER * key.getKey().length();
            if (at + width > WIDTH + 8 && at > LEFT) {
                at = LEFT;
                lines++;
            }
            keys.append("<g transform=\"translate(")
                    .append(Math.round(at))
                    .append(' ')
                    .append(LEGEND_LINE * lines - 5)
                    .append(")\">")
                    .append(key.getValue())
                    .append(text(20, 4, "start", key.getKey()))
                    .append("</g>");
            at += width;
        }
        int top = LEGEND_LINE * lines + 8;
        int height = top + INNER_HEIGHT + 42;
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 " + WIDTH + " " + height
                + "\" width=\"" + WIDTH + "\" height=\"" + height
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"11\" fill=\"#222\"><title>"
                + Markup.escape(description) + "</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
                + keys + "<g transform=\"translate(" + LEFT + " " + top + ")\">" + axes() + "<svg width=\""
                + INNER_WIDTH + "\" height=\"" + INNER_HEIGHT + "\">" + layers + "</svg></g></svg>\n";
    }

    private String axes() {
        StringBuilder grid = new StringBuilder();
        StringBuilder labels = new StringBuilder();
        double[] ticks = categories.isEmpty()
                ? x.ticks()
                : IntStream.range(0, categories.size()).asDoubleStream().toArray();
        int room = (int) (INNER_WIDTH / (LETTER * Math.max(1, ticks.length)));
        double free = -LEFT;
        for (double tick : ticks) {
            String label = categories.isEmpty()
                    ? Numbers.show(tick, 7)
                    : Names.line(categories.get((int) tick), Math.max(3, room));
            if (categories.isEmpty()) {
                grid.append("M").append(px(tick)).append(" 0V").append(INNER_HEIGHT);
            }
            double half = LETTER * label.length() / 2;
            if ((px(tick) - half >= free || !categories.isEmpty()) && LEFT + px(tick) + half <= WIDTH) {
                labels.append(text(px(tick), INNER_HEIGHT + 15, "middle", label));
                free = px(tick) + half + 4;
            }
        }
        for (double tick : yTicks ? y.ticks() : new double[0]) {
            grid.append("M0 ").append(py(tick)).append('H').append(INNER_WIDTH);
            String label = Numbers.show(tick, 6);
            labels.append(text(
                    -5,
                    py(tick) + 4,
                    "end",
                    label.length() > 6 && Math.abs(tick) >= 1e5
                            ? String.format(Locale.ROOT, "%.1e", tick).replaceFirst("(\\.0)?e\\+0?", "e")
                            : label));
        }
        return "<path d=\"" + grid + "\" stroke=\"#e9e9e9\"/><path d=\"M0 0V" + INNER_HEIGHT + "H" + INNER_WIDTH
                + "\" fill=\"none\" stroke=\"#666\"/>" + labels
                + "<g font-size=\"12\">" + text(INNER_WIDTH / 2.0, INNER_HEIGHT + 33, "middle", title(x, 34))
                + "<g transform=\"rotate(-90)\">"
                + text(-INNER_HEIGHT / 2.0, yTicks ? 12 - LEFT : -10, "middle", title(y, 26)) + "</g></g>";
    }

    private static String title(PlotAxis ruler, int letters) {
        return Names.line(ruler.title(), letters) + (ruler.log() ? " (log scale)" : "");
    }

    private static String text(double atX, double atY, String anchor, String text) {
        return "<text x=\"" + Math.round(atX) + "\" y=\"" + Math.round(atY) + "\" text-anchor=\"" + anchor + "\">"
                + Markup.escape(text) + "</text>";
    }
}
