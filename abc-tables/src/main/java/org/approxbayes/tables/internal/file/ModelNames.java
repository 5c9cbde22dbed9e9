package org.approxbayes.tables.internal.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.table.Provenance;

/** Names the models when no column does. Files are of one model if they were given together or under one name, or are our own shards of one simulation. */
final class ModelNames {
    private ModelNames() {}

    /** One for each file: the model's name or the file's, and where that would be shared, the part of the path that differs. */
    static List<String> of(List<Shards.Span> spans) {
        List<Shards.Span> leaders = spans.stream()
                .map(span -> spans.stream()
                        .filter(other -> sameModel(span, other))
                        .findFirst()
                        .orElseThrow())
                .toList();
        List<List<String>> choices = leaders.stream().map(ModelNames::choices).toList();
        int[] level = new int[spans.size()];
        for (boolean clash = true; clash; ) {
            int[] clashing = Vectors.where(
                    spans.size(),
                    i -> IntStream.range(0, spans.size())
                            .anyMatch(j -> !leaders.get(i).equals(leaders.get(j))
                                    && choices.get(i)
                                            .get(level[i])
                                            .equals(choices.get(j).get(level[j]))));
            clash = clashing.length > 0;
            for (int i : clashing) {
                level[i] = Math.min(level[i] + 1, choices.get(i).size() - 1);
            }
        }
        return IntStream.range(0, spans.size())
                .mapToObj(i -> choices.get(i).get(level[i]))
                .toList();
    }

    private static boolean sameModel(Shards.Span one, Shards.Span other) {
        if (!one.path().model().isEmpty() || !other.path().model().isEmpty()) {
            return one.path().model().equals(other.path().model());
        }
        Provenance own = one.provenance();
        Provenance theirs = other.provenance();
        return whole(one).equals(whole(other))
                || (alone(one)
                        && alone(other)
                        && own != null
                        && theirs != null
                        && own.difference(theirs, "shard", "seed", "code", "statistics", "derived", Provenance.STATE)
                                .isEmpty());
    }

    private static boolean alone(Shards.Span span) {
        return span.file().equals(span.path().source());
    }

    private static Path whole(Shards.Span span) {
        return span.path().source().toAbsolutePath().normalize();
    }

    /** Shortest first. The last is the whole path, which no other model has. */
    private static List<String> choices(Shards.Span span) {
        if (!span.path().model().isEmpty()) {
            return List.of(span.path().model());
        }
        Path file = whole(span);
        String name = String.valueOf(file.getFileName());
        String stem = Files.isDirectory(file) ? name : name.replaceFirst("(\\.\\w{1,7})?(\\.gz)?$", "");
        String folder = Objects.toString(Disk.parent(file).getFileName(), "");
        Provenance provenance = span.provenance();
        return List.of(
                provenance == null || !alone(span) ? stem : provenance.model(),
                stem,
                folder,
                folder + "/" + stem,
                span.path().source().normalize().toString(),
                file.toString());
    }
}
