package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.Optional;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.report.internal.document.ResultFolder;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.support.internal.io.OutputLock;
import org.jspecify.annotations.Nullable;

/** The folder for a run's table and results, which the run holds locked. */
@Singleton
public final class OutputFolder {
    private final Request request;
    private final Resources resources;
    private @Nullable Path folder;

    @Inject
    OutputFolder(Request request, Resources resources) {
        this.request = request;
        this.resources = resources;
    }

    /** Empty if the run writes nothing, and until its table has been asked for. */
    public Optional<Path> path() {
        return Optional.ofNullable(folder);
    }

    /** {@code identity} tells this table from others, for a folder that the user has not named. */
    void open(String identity) {
        Path prefix = request.defaultOut();
        folder = request.find(RunOptions.OUT)
                .orElse(
                        prefix == null
                                ? null
                                : Path.of(prefix + "-" + Hashes.of(identity).substring(0, 8)));
        if (folder != null) {
            Disk.directory(folder);
            resources.add(OutputLock.on(folder.resolve(ResultFolder.SUMMARY))::close);
        }
    }

    @Nullable
    Path file(String name) {
        return folder == null ? null : folder.resolve(name);
    }
}
