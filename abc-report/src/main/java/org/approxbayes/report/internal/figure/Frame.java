package org.approxbayes.report.internal.figure;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.approxbayes.support.internal.Numbers;

/** What surrounds a panel's data: the legend, the ticks and the titles, each given the room that its text needs. */
final class Frame {
    /** In pixels, as are all lengths here. Three figures fit side by side on a page. */
    private static final int WIDTH = 350;

    static final int INNER_WIDTH = 276;
    static final int INNER_HEIGHT = 180;
    private static final int RIGHT = 16;
    private static final int BOTTOM = 42;
    private static final int LINE = 15;
    private static final int KEY = 20;
    private static final int LABEL_SIZE = 11;
    private static final int TITLE_SIZE = 12;

    /** The least space between two labels, or a label and the edge. */
    private static final int GAP = 4;

    private final PlotAxis x;
    private final PlotAxis y;
    private final List<String> categories;
    private final Map<Double, String> yLabels = new LinkedHashMap<>();
    private final int left;

    /** Names that do not fit side by side stand on two lines in turn. */
    private final boolean staggered;

    Frame(PlotAxis x, PlotAxis y, List<String> categories, boolean yTicks) {
        this.x = x;
        this.y = y;
        this.categories = categories;
        for (double tick : yTicks ? y.ticks() : new double[0]) {
            String label = Numbers.show(tick, 6);
            yLabels.put(
                    tick,
                    label.length() > 6 && Math.abs(tick) >= 1e5
                            ? String.format(Locale.ROOT, "%.1e", tick).replaceFirst("(\\.0)?e\\+0?", "e")
                            : label);
        }
        this.left =
                (int) Math.max(WIDTH - INNER_WIDTH - RIGHT, Math.ceil(widest(yLabels.values())) + TITLE_SIZE + 3 * GAP);
        this.staggered = !categories.isEmpty() && widest(categories) + GAP > (double) INNER_WIDTH / categories.size();
    }

    private static double widest(Collection<String> labels) {
        return labels.stream()
                .mapToDouble(label -> Lettering.width(label, LABEL_SIZE))
                .max()
                .orElse(0);
    }

    /** {@code legend} has the markup of each label's key. A frame that needs a wider margin is scaled down to the same width. */
    String around(String layers, Map<String, String> legend, String description) {
        int width = left + INNER_WIDTH + RIGHT;
        StringBuilder keys = new StringBuilder();
        double at = left;
        int lines = 1;
        for (Map.Entry<String, String> key : legend.entrySet()) {
            String label = Lettering.fitted(key.getKey(), LABEL_SIZE, INNER_WIDTH - KEY);
            double taken = KEY + Lettering.width(label, LABEL_SIZE);
            if (at + taken + GAP > width) {
                at = left;
                lines++;
            }
            keys.append("<g transform=\"translate(" + Math.round(at) + " " + (LINE * lines - 4) + ")\">")
                    .append(key.getValue())
                    .append(text(KEY, 4, "start", label))
                    .append("</g>");
            at += taken + 2 * GAP;
        }
        int top = LINE * lines + 10;
        int height = top + INNER_HEIGHT + BOTTOM + (staggered ? LINE : 0);
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 " + width + " " + height
                + "\" width=\"" + WIDTH
                + "\" height=\"" + height * WIDTH / width
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"" + LABEL_SIZE
                + "\" fill=\"#222\"><title>" + Markup.escape(description)
                + "</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>" + keys
                + "<g transform=\"translate(" + left + " " + top + ")\">" + lines()
                + (categories.isEmpty() ? xLabels() : categoryLabels())
                + yLabels() + titles(top) + "<svg width=\"" + INNER_WIDTH + "\" height=\"" + INNER_HEIGHT + "\">"
                + layers + "</svg></g></svg>\n";
    }

    static double pixel(double fraction, int length) {
        return Math.round(10 * length * Math.max(-20, Math.min(20, fraction))) / 10.0;
    }

    private double px(double value) {
        return pixel(x.fraction(value), INNER_WIDTH);
    }

    private double py(double value) {
        return pixel(1 - y.fraction(value), INNER_HEIGHT);
    }

    private String lines() {
        StringBuilder grid = new StringBuilder();
        for (double tick : categories.isEmpty() ? x.ticks() : new double[0]) {
            grid.append('M').append(px(tick)).append(" 0V").append(INNER_HEIGHT);
        }
        yLabels.keySet()
                .forEach(tick -> grid.append("M0 ").append(py(tick)).append('H').append(INNER_WIDTH));
        return "<path d=\"" + grid + "\" stroke=\"#e9e9e9\"/><path d=\"M0 0V" + INNER_HEIGHT + "H" + INNER_WIDTH
                + "\" fill=\"none\" stroke=\"#666\"/>";
    }

    /** A label that would touch the one before it, or the edge, is left out. */
    private String xLabels() {
        StringBuilder labels = new StringBuilder();
        double free = -left;
        for (double tick : x.ticks()) {
            String label = Numbers.show(tick, 7);
            double half = Lettering.width(label, LABEL_SIZE) / 2;
            if (px(tick) - half >= free && px(tick) + half <= INNER_WIDTH + RIGHT) {
                labels.append(text(px(tick), INNER_HEIGHT + LINE + 2, "middle", label));
                free = px(tick) + half + GAP;
            }
        }
        return labels.toString();
    }

    /** Of very many names, only those that have room for a few letters are shown. */
    private String categoryLabels() {
        double slot = (double) INNER_WIDTH / categories.size() * (staggered ? 2 : 1);
        int every = (int) Math.ceil(Math.min(widest(categories) + GAP, 4 * LABEL_SIZE) / slot);
        StringBuilder labels = new StringBuilder();
        for (int i = 0; i < categories.size(); i += every) {
            double room = Math.min(every * slot - GAP, 2 * Math.min(left + px(i), INNER_WIDTH + RIGHT - px(i)));
            int line = staggered && i / every % 2 == 1 ? 2 : 1;
            labels.append(text(
                    px(i),
                    INNER_HEIGHT + line * LINE + 2,
                    "middle",
                    Lettering.fitted(categories.get(i), LABEL_SIZE, room)));
        }
        return labels.toString();
    }

    private String yLabels() {
        return yLabels.entrySet().stream()
                .map(label -> text(-GAP - 1, py(label.getKey()) + 4, "end", label.getValue()))
                .collect(Collectors.joining());
    }

    private String titles(int top) {
        return "<g font-size=\"" + TITLE_SIZE + "\">"
                + text(
                        INNER_WIDTH / 2.0,
                        INNER_HEIGHT + BOTTOM - 7 + (staggered ? LINE : 0),
                        "middle",
                        title(x, INNER_WIDTH + 2 * (RIGHT - GAP)))
                + "<g transform=\"rotate(-90)\">"
                + text(
                        -INNER_HEIGHT / 2.0,
                        yLabels.isEmpty() ? -10 : TITLE_SIZE + 1 - left,
                        "middle",
                        title(y, INNER_HEIGHT + 2 * (Math.min(top, BOTTOM) - GAP)))
                + "</g></g>";
    }

    private static String title(PlotAxis axis, double room) {
        String scale = axis.log() ? " (log scale)" : "";
        return Lettering.fitted(axis.title(), TITLE_SIZE, room - Lettering.width(scale, TITLE_SIZE)) + scale;
    }

    private static String text(double atX, double atY, String anchor, String text) {
        return "<text x=\"" + Math.round(atX) + "\" y=\"" + Math.round(atY) + "\" text-anchor=\"" + anchor + "\">"
                + Markup.escape(text) + "</text>";
    }
}
