package org.approxbayes.popgen.internal.demography;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Chart;
import org.approxbayes.popgen.internal.variation.Classes;
import org.approxbayes.popgen.internal.variation.Spectrum;

/** Shades the cells of a joint spectrum. */
record HeatMap(Spectrum spectrum, Classes across, Classes up) {
    private static final int LEVELS = 8;

    /** In steps of half a decade, of which the last holds {@code most}. */
    Chart counts(Chart empty, double[] sites, double most, int colour) {
        int highest = (int) Math.max(LEVELS - 2, Math.floor(2 * Math.log10(Math.max(1, most))));
        Chart chart = framed(empty);
        for (int k = 0; k < LEVELS; k++) {
            double from = level(highest - LEVELS + 1 + k);
            double to = k == LEVELS - 1 ? Double.POSITIVE_INFINITY : level(highest - LEVELS + 2 + k);
            chart = shade(
                    chart,
                    BigDecimal.valueOf(from)
                                    .round(new MathContext(1))
                                    .stripTrailingZeros()
                                    .toPlainString() + "+",
                    colour,
                    Math.pow((k + 1.0) / LEVELS, 1.4),
                    c -> sites[c] >= from && sites[c] < to);
        }
        return chart;
    }

    /** 1, 3, 10, 30 and so on. */
    private static double level(int step) {
        return Math.pow(10, Math.floorDiv(step, 2)) * (step % 2 == 0 ? 1 : 3);
    }

    Chart residuals(Chart empty, double[] residuals, int above, int below) {
        Chart chart = framed(empty);
        for (int step : new int[] {-3, -2, -1, 1, 2, 3}) {
            chart = shade(
                    chart,
                    (step < 0 ? "< " : "> ") + step,
                    step < 0 ? below : above,
                    step * step / 9.0,
                    c -> (int) Math.max(-3, Math.min(3, residuals[c])) == step);
        }
        return chart;
    }

    /** A layer that cannot be seen gives all maps of a pair the same axes. */
    private Chart framed(Chart chart) {
        return chart.area("", 0, 0, new double[] {-0.5, across.last(across.size() - 1) + 0.5}, new double[] {
            -0.5, up.last(up.size() - 1) + 0.5
        });
    }

    private Chart shade(Chart chart, String label, int colour, double opacity, IntPredicate chosen) {
        List<Spectrum.Cell> cells = IntStream.range(0, spectrum.cells().size())
                .filter(chosen)
                .mapToObj(spectrum.cells()::get)
                .toList();
        return chart.area(
                label,
                colour,
                opacity,
                cells.stream()
                        .flatMapToDouble(cell -> DoubleStream.of(
                                across.first(cell.a()) - 0.5,
                                across.last(cell.a()) + 0.5,
                                across.last(cell.a()) + 0.5,
                                across.first(cell.a()) - 0.5,
                                Double.NaN))
                        .toArray(),
                cells.stream()
                        .flatMapToDouble(cell -> DoubleStream.of(
                                up.first(cell.b()) - 0.5,
                                up.first(cell.b()) - 0.5,
                                up.last(cell.b()) + 0.5,
                                up.last(cell.b()) + 0.5,
                                Double.NaN))
                        .toArray());
    }
}
