package org.approxbayes.api;

import java.util.List;
import java.util.stream.Stream;

/**
 * A figure for a {@link ModelReport}, built layer by layer from the back. Its axes fit the layers. It is immutable, but shares its
 * arrays. A colour is a position in the report's palette: blue, red, green, purple, orange, light blue, black. An empty label
 * leaves a layer out of the legend.
 *
 * @since API level 2
 */
public final class Chart {
    /** How a layer is drawn. Later releases may add to these. */
    public enum Shape {
        LINE,
        BAND,
        POINTS,
        MARKER
    }

    /** One layer, as the method of its shape took it. An array that the shape has no use for is empty. */
    public record Layer(Shape shape, String label, int colour, double[] x, double[] y, double[] upper) {}

    private final String name;
    private final String xTitle;
    private final String yTitle;
    private final List<Layer> layers;

    private Chart(String name, String xTitle, String yTitle, List<Layer> layers) {
        this.name = name;
        this.xTitle = xTitle;
        this.yTitle = yTitle;
        this.layers = layers;
    }

    /** An empty one. The name serves for its file, and for readers who cannot see it. */
    public static Chart of(String name, String xTitle, String yTitle) {
        return new Chart(name, xTitle, yTitle, List.of());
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

    private Chart with(Layer layer) {
        if ((layer.shape != Shape.MARKER && layer.y.length != layer.x.length)
                || (layer.shape == Shape.BAND && layer.upper.length != layer.x.length)) {
            throw new IllegalArgumentException("the arrays of a layer must be equally long");
        }
        return new Chart(
                name,
                xTitle,
                yTitle,
                Stream.concat(layers.stream(), Stream.of(layer)).toList());
    }

    /** See {@link #of}. */
    public String name() {
        return name;
    }

    /** That of the horizontal axis. */
    public String xTitle() {
        return xTitle;
    }

    /** That of the vertical axis. */
    public String yTitle() {
        return yTitle;
    }

    /** From the back. */
    public List<Layer> layers() {
        return layers;
    }
}
