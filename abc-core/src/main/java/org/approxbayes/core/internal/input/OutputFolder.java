package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

    /** A folder that the user has not named is named after the first of the table's {@code identities}, unless another's exists. */
    void open(List<String> identities) {
        Path prefix = request.defaultOut();
        List<Path> named = prefix == null
                ? List.of()
                : identities.stream()
                        .map(identity ->
                                Path.of(prefix + "-" + Hashes.of(identity).substring(0, 8)))
                        .toList();
        folder = request.find(RunOptions.OUT)
                .or(() -> named.stream().filter(Files::isDirectory).findFirst())
                .or(() -> named.stream().findFirst())
                .orElse(null);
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
