package org.approxbayes.api;

import java.util.List;
import java.util.stream.Stream;
import org.approxbayes.api.internal.Drawing;
import org.approxbayes.api.internal.Drawing.Layer;
import org.approxbayes.api.internal.Drawing.Shape;

/**
 * A figure for a {@link ModelReport}, built layer by layer from the back. Its axes fit the layers. It is immutable, but shares its
 * arrays. A colour is a position in the report's palette: blue, red, green, purple, orange, light blue, black. An empty label
 * leaves a layer out of the legend.
 *
 * @since API level 2
 */
public final class Chart {
    static {
        Drawing.openWith(chart -> ((Chart) chart).drawing);
    }

    private final Drawing drawing;

    private Chart(String name, String xTitle, String yTitle, boolean logY, List<Layer> layers) {
        drawing = new Drawing(name, xTitle, yTitle, logY, layers);
    }

    /** An empty one. The name serves for its file, and for readers who cannot see it. A horizontal axis without a title has no ticks. */
    public static Chart of(String name, String xTitle, String yTitle) {
        return new Chart(name, xTitle, yTitle, false, List.of());
    }

    /** With a line through points. */
    public Chart line(String label, int colour, double[] x, double[] y) {
        return with(new Layer(Shape.LINE, label, colour, x, y, new double[0]));
    }

    /** With a translucent area between two lines. */
    public Chart band(String label, int colour, double[] x, double[] lower, double[] upper) {
        return with(new Layer(Shape.BAND, label, colour, x, lower, upper));
    }

    /** With dots; one whose y is NaN is left out. */
    public Chart points(String label, int colour, double[] x, double[] y) {
        return with(new Layer(Shape.POINTS, label, colour, x, y, new double[0]));
    }

    /** With a vertical line. */
    public Chart marker(String label, int colour, double x) {
        return with(new Layer(Shape.MARKER, label, colour, new double[] {x}, new double[0], new double[0]));
    }

    /** With filled polygons, of an opacity from 0 to 1. A NaN in {@code x} ends one and starts the next. */
    public Chart area(String label, int colour, double opacity, double[] x, double[] y) {
        return with(new Layer(Shape.AREA, label, colour, x, y, new double[0], opacity));
    }

    /** With a horizontal arrow. */
    public Chart arrow(String label, int colour, double fromX, double toX, double y) {
        return with(
                new Layer(Shape.ARROW, label, colour, new double[] {fromX, toX}, new double[] {y, y}, new double[0]));
    }

    /** With a few letters, centred on a point. */
    public Chart text(String text, double x, double y) {
        return with(new Layer(Shape.TEXT, text, 0, new double[] {x}, new double[] {y}, new double[0]));
    }

    /** With a logarithmic vertical axis, which shows only positive values. */
    public Chart withLogY() {
        return new Chart(drawing.name(), drawing.xTitle(), drawing.yTitle(), true, drawing.layers());
    }

    private Chart with(Layer layer) {
        if ((layer.shape() != Shape.MARKER && layer.y().length != layer.x().length)
                || (layer.shape() == Shape.BAND && layer.upper().length != layer.x().length)) {
            throw new IllegalArgumentException("the arrays of a layer must be equally long");
        }
        return new Chart(
                drawing.name(),
                drawing.xTitle(),
                drawing.yTitle(),
                drawing.logY(),
                Stream.concat(drawing.layers().stream(), Stream.of(layer)).toList());
    }
}
