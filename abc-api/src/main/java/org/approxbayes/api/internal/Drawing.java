package org.approxbayes.api.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** What a chart holds. Only reports read that, so it is no part of the API, and may change. {@code layers} run from the back. */
public record Drawing(String name, String xTitle, String yTitle, boolean logY, List<Layer> layers) {
    private static final AtomicReference<Function<Object, Drawing>> OPENER = new AtomicReference<>();

    /** How a layer is drawn. */
    public enum Shape {
        LINE,
        BAND,
        POINTS,
        MARKER,
        AREA,
        ARROW,
        TEXT
    }

    /** One layer, as the method of its shape took it. An array that the shape has no use for is empty. */
    public record Layer(Shape shape, String label, int colour, double[] x, double[] y, double[] upper, double opacity) {
        /** An opaque one. */
        public Layer(Shape shape, String label, int colour, double[] x, double[] y, double[] upper) {
            this(shape, label, colour, x, y, upper, 1);
        }
    }

    /** Called by the class of charts, when it is loaded. */
    public static void openWith(Function<Object, Drawing> opener) {
        OPENER.compareAndSet(null, opener);
    }

    /** Of a chart. */
    public static Drawing of(Object chart) {
        return requireNonNull(OPENER.get()).apply(chart);
    }
}
