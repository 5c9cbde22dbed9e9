package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Backend;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.simulation.ClusterScan;
import org.approxbayes.core.internal.simulation.LargeSimulations;
import org.approxbayes.core.internal.simulation.LocalBackend;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.excerpt.Excerpts;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.file.Pass;
import org.approxbayes.tables.internal.file.Refinement;
import org.approxbayes.tables.internal.file.TableFiles;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.text.DecimalMark;

/** Reads tables that are too large for memory, here or on the run's cluster. */
final class LargeTables {
    final Room room;
    private final Request request;
    private final Backend backend;
    private final Catalog catalog;
    private final Workers workers;
    private final ProgressListener listener;

    @Inject
    LargeTables(
            Request request, Backend backend, Catalog catalog, Room room, Workers workers, ProgressListener listener) {
        this.request = request;
        this.backend = backend;
        this.catalog = catalog;
        this.room = room;
        this.workers = workers;
        this.listener = listener;
    }

    /** For a table that was read whole. */
    void notNeeded() {
        if (request.options().has(RunOptions.BACKEND) && !(backend instanceof LocalBackend)) {
            listener.notice("The table fits in memory, so it is read here and not on the cluster.");
        }
    }

    /** Closes the files. */
    Dataset reduce(
            TableFiles files,
            TableFiles.Selection selection,
            TableFiles.Limits limits,
            Function<Excerpts, Dataset> reduction) {
        listener.notice("The table is too large for memory, so it is read in passes.");
        Pass.Runner runner =
                new ClusterScan(backend, request.find(RunOptions.MASTER).orElse(null), catalog, workers, listener);
        try (files) {
            return reduction.apply(new Excerpts(files.large(selection, limits, room, runner, workers), room, workers));
        } finally {
            backend.release();
        }
    }

    /** Of tables that the run has simulated. {@code models} names them if they are to be compared. */
    Dataset reduce(
            List<LargeSimulations.Written> tables,
            List<String> models,
            List<String> targets,
            List<String> statistics,
            Function<Excerpts, Dataset> reduction) {
        return reduce(
                new TableFiles(
                        tables.stream().flatMap(table -> table.files().stream()).toList(),
                        List.of(),
                        List.of(),
                        DecimalMark.AUTO),
                new TableFiles.Selection(
                        new TableFiles.Chosen(targets, true),
                        new TableFiles.Chosen(statistics, true),
                        null,
                        models.isEmpty() ? null : "",
                        Refinement.NONE),
                new TableFiles.Limits(
                        List.of(),
                        IntStream.range(0, models.size())
                                .boxed()
                                .flatMap(m -> Collections.nCopies(
                                        tables.get(m).files().size(), models.get(m))
                                        .stream())
                                .toList(),
                        tables.stream().flatMap(table -> table.rows().stream()).toList()),
                reduction);
    }
}
