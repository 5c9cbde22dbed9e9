package org.approxbayes.tables.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.table.Provenance;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.CsvWriter;

/** The files that go with an output name. A CSV table is an export of an Arrow table kept hidden beside it. */
record TableOutput(Path file) {
    TableOutput {
        if (!file.toString().matches("(?is).*\\.(csv|arrow)")) {
            throw new InputException(
                    file
                            + ": a table's name must end in .csv or .arrow. For a folder of shards, give a name without a dot.");
        }
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": this is a folder. Name a file.");
        }
    }

    boolean csv() {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
    }

    Path store() {
        return csv() ? Disk.hidden(file, ".arrow") : file;
    }

    Path journal() {
        return store().resolveSibling(store().getFileName() + ".partial");
    }

    InputException otherSampler(boolean weighted) {
        return new InputException(file + ": this holds other simulations (rows " + (weighted ? "with" : "without")
                + " importance weights, from another sampler). Choose another --out, or remove it.");
    }

    /** Refuses a CSV that is not ours, and lets go of the hidden table of one that the user has removed. */
    void prepare(Provenance provenance) {
        if (!csv()) {
            return;
        }
        if (Files.exists(file) && file.toFile().length() > 0 && !Files.exists(store())) {
            throw new InputException(
                    file
                            + ": this exists, and there is no record beside it of how it was simulated. Choose another --out, or remove it.");
        }
        if (!Files.exists(file) && Files.exists(store()) && !Files.exists(journal())) {
            boolean stale;
            try (ArrowReader reader = new ArrowReader(store())) {
                stale = StoredSchema.of(store(), reader.metadata())
                        .flatMap(stored -> stored.provenance().difference(provenance))
                        .isPresent();
            }
            if (stale) {
                Disk.delete(store());
            }
        }
    }

    /**
     * Refuses a weighted CSV that is not as it was {@code written}. More rows will change its weights, so that could not be told
     * afterwards. An {@code interrupted} run may have left the CSV of fewer rows, with other weights.
     */
    void requireUnchanged(Disk.Content written, boolean interrupted) {
        if (!csv() || !Files.exists(file)) {
            return;
        }
        Path staged = Disk.stage(file, written, false);
        try {
            if (Files.mismatch(file, staged) >= 0 && !(interrupted && startsAlike(staged))) {
                throw changed();
            }
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        } finally {
            Disk.delete(staged);
        }
    }

    /** Whether the CSV is shorter than the other, and agrees with it in all but the last column. */
    private boolean startsAlike(Path other) throws IOException {
        try (BufferedReader ours = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1);
                BufferedReader theirs = Files.newBufferedReader(other, StandardCharsets.ISO_8859_1)) {
            for (String line = ours.readLine(); line != null; line = ours.readLine()) {
                String expected = Objects.requireNonNullElse(theirs.readLine(), "");
                if (!line.substring(0, line.lastIndexOf(',') + 1)
                        .equals(expected.substring(0, expected.lastIndexOf(',') + 1))) {
                    return false;
                }
            }
            return theirs.readLine() != null;
        }
    }

    private InputException changed() {
        return new InputException(
                file
                        + ": this was changed after abc wrote it, so it is not overwritten. Move it away and repeat the command; the simulations are kept.");
    }

    /** Writes the CSV, unless the one there is longer. One that is not the start of ours has been edited, and is kept. */
    void export(Disk.Content content, boolean weighted) {
        Path staged = Disk.stage(file, content, true);
        try {
            long agreed = Files.exists(file) ? Files.mismatch(file, staged) : 0;
            boolean extension = !Files.exists(file) || agreed == Files.size(file);
            // More rows change the weights of the earlier ones.
            if (extension || (weighted && agreed >= 0 && startsAlike(staged))) {
                Disk.publish(staged, file);
            } else if (agreed >= 0 && agreed < Files.size(staged) && !weighted) {
                throw changed();
            }
        } catch (IOException e) {
            throw Disk.unwritable(file, e);
        } finally {
            Disk.delete(staged);
        }
    }

    /** Lists the failures with their parameters, as CSV under a name that the shards' wildcard does not match. */
    Path listFailures(Iterator<GrowingTable> stretches) {
        Path list = file.resolveSibling(file.getFileName().toString().replaceFirst("\\.\\w+$", "") + ".failures.txt");
        Disk.write(list, out -> {
            for (boolean first = true; stretches.hasNext(); first = false) {
                GrowingTable table = stretches.next();
                List<String> parameters = table.parameters();
                if (first) {
                    out.write(CsvWriter.line(Stream.of(List.of("row"), parameters, List.of("failure"))
                                    .flatMap(List::stream)
                                    .toList())
                            .getBytes(UTF_8));
                }
                for (Map.Entry<Integer, String> failure : new TreeMap<>(table.buffer().failures).entrySet()) {
                    List<Object> cells = new ArrayList<>(List.of(table.numbers().at(failure.getKey())));
                    IntStream.range(0, parameters.size())
                            .forEach(j -> cells.add(table.buffer().columns[j][failure.getKey()]));
                    cells.add(failure.getValue());
                    out.write(CsvWriter.line(cells).getBytes(UTF_8));
                }
            }
        });
        return list;
    }
}
