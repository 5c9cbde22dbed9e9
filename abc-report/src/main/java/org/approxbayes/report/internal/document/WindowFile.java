package org.approxbayes.report.internal.document;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.results.internal.WindowDetails;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.text.CsvWriter;

/** Every row's distance, and for those in the window their weight and residuals. */
final class WindowFile {
    static final String NAME = "window.csv";

    private WindowFile() {}

    /** The windows are by quantity. If they differ, each has a distance and a weight of its own. */
    static Disk.Content of(Map<String, WindowDetails> windows, Workers workers) {
        WindowDetails first = windows.values().iterator().next();
        Table table = first.table();
        boolean shared = windows.values().stream()
                .allMatch(own ->
                        Arrays.equals(own.rows(), first.rows()) && Arrays.equals(own.weights(), first.weights()));
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put(
                "row",
                IntStream.range(0, table.rows()).mapToDouble(table::number).toArray());
        windows.forEach((quantity, own) -> {
            String suffix = shared ? "" : "_" + quantity;
            columns.computeIfAbsent(
                    "distance" + suffix, name -> Vectors.map(own.squares().get(), Math::sqrt));
            columns.computeIfAbsent("weight" + suffix, name -> spread(own, own.weights()));
            if (own.residuals().length > 0) {
                columns.put("residual_" + quantity, spread(own, own.residuals()));
            }
        });
        return CsvWriter.columns(
                List.copyOf(columns.keySet()), columns.values().toArray(double[][]::new), table.rows(), workers);
    }

    private static double[] spread(WindowDetails window, double[] values) {
        double[] all = Vectors.filled(window.table().rows(), Double.NaN);
        IntStream.range(0, values.length).forEach(i -> all[window.rows()[i]] = values[i]);
        return all;
    }
}
