package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.Chart;
import org.approxbayes.api.internal.Drawing;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.ModelAccount;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;

/** A model's own figures and tables, in each form of a result. */
record AccountSection(ModelAccount account) {
    /** Dots of this size still stand apart in a series of about a hundred; more get smaller ones. */
    private static final int FEW_POINTS = 100;

    private static ReportTable table(ModelAccount.Sheet sheet) {
        ReportTable table = new ReportTable(sheet.header());
        sheet.rows().forEach(table::addAll);
        return table;
    }

    private Stream<ModelAccount.Sheet> shown() {
        return account.sheets().stream().filter(ModelAccount.Sheet::shown);
    }

    String text() {
        return shown().map(sheet -> "\n" + sheet.name() + "\n" + table(sheet).text())
                .collect(Collectors.joining());
    }

    JsonObject json() {
        JsonObject tables = new JsonObject();
        shown().forEach(sheet -> tables.add(sheet.name(), table(sheet).json()));
        return files().isEmpty()
                ? new JsonObject()
                : Json.object("tables", tables, ResultFolder.MODEL_FILES, files().keySet());
    }

    Map<String, Disk.Content> files() {
        Map<String, Disk.Content> files = new LinkedHashMap<>();
        account.sheets()
                .forEach(sheet -> files.put(
                        sheet.name() + ".csv",
                        out -> Disk.text(table(sheet).csv()).writeTo(out)));
        account.files().forEach((name, text) -> files.put(name, Disk.text(text)));
        return files;
    }

    void describe(Page page) {
        for (int k = 0; k < account.sections().size(); k++) {
            int position = k;
            ModelAccount.Section section = account.sections().get(k);
            page.section(section.heading(), section.text());
            page.figures(section.charts().stream().map(AccountSection::figure).toList());
            shown().filter(sheet -> sheet.section() == position).forEach(sheet -> page.table(table(sheet)));
        }
    }

    private static Page.Figure figure(Chart given) {
        Drawing chart = Drawing.of(given);
        Plot plot = new Plot(
                PlotAxis.around(
                        chart.xTitle(),
                        false,
                        chart.layers().stream()
                                .flatMapToDouble(layer -> Arrays.stream(layer.x()))
                                .toArray()),
                PlotAxis.around(
                        chart.yTitle(),
                        chart.logY(),
                        chart.layers().stream()
                                .flatMap(layer -> Stream.of(layer.y(), layer.upper()))
                                .flatMapToDouble(Arrays::stream)
                                .toArray()));
        for (Drawing.Layer layer : chart.layers()) {
            String colour = Plot.COLOURS.get(Math.floorMod(layer.colour(), Plot.COLOURS.size()));
            switch (layer.shape()) {
                case LINE -> plot.line(layer.label(), layer.x(), layer.y(), colour, false);
                case BAND -> plot.band(layer.label(), layer.x(), layer.y(), layer.upper(), colour);
                case POINTS ->
                    plot.points(
                            layer.label(), layer.x(), layer.y(), colour, layer.x().length <= FEW_POINTS ? 4.5 : 2.5);
                case MARKER -> plot.vertical(layer.label(), layer.x()[0], colour);
                case AREA -> plot.polygons(layer.label(), layer.x(), layer.y(), colour, layer.opacity());
                case ARROW -> plot.arrow(layer.label(), layer.x()[0], layer.x()[1], layer.y()[0], colour);
                case TEXT -> plot.text(layer.label(), layer.x()[0], layer.y()[0]);
            }
        }
        return new Page.Figure(chart.name(), chart.xTitle().isEmpty() ? plot.withoutXTicks() : plot);
    }
}
