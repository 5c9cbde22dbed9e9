package org.approxbayes.tables.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.batch.Pieces;
import org.approxbayes.tables.internal.table.Placeholders;
import org.approxbayes.tables.internal.text.CsvWriter;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.LargeFile;

/** Opens the file of an observation, which may be in any format that a table may. */
public final class ObservationFile {
    private ObservationFile() {}

    /** The numeric columns of a binary file are spelled out as text, so that one reader serves all. */
    public static LargeFile open(Path file, DecimalMark mark) {
        return BinaryShard.open(file, Placeholders.COLUMN)
                .map(shard -> new LargeFile(file, text(shard)))
                .orElseGet(() -> new LargeFile(file, mark));
    }

    private static byte[] text(BinaryShard shard) {
        try (shard) {
            List<String> names = TableFiles.numeric(shard);
            if (names.isEmpty()) {
                throw new InputException(shard.file + ": there is no column of numbers. Give the observed statistics.");
            }
            StringBuilder text = new StringBuilder(shard.unnamed() ? "" : CsvWriter.line(names));
            Pieces pieces = shard.read(names, Map.of(), Workers.SERIAL, new ArrayList<>());
            Stream.iterate(pieces.next(), some -> !some.isEmpty(), some -> pieces.next())
                    .flatMap(List::stream)
                    .flatMap(piece ->
                            Arrays.stream(Vectors.transpose(piece.columns().get())))
                    // With a point in every number, no comma can be taken for a decimal mark.
                    .forEach(row -> text.append(
                            Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",", "", "\n"))));
            return text.toString().getBytes(UTF_8);
        }
    }
}
