package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.Optional;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.tables.internal.text.LargeFile;
import org.jspecify.annotations.Nullable;

/** The file that holds the observation, if there is one. It is opened once, since it may be a pipe. */
@Singleton
public final class ObservedFile {
    private final @Nullable LargeFile file;

    @Inject
    ObservedFile(Request request) {
        Path path = request.get(RunOptions.OBSERVED).file();
        file = path == null ? null : new LargeFile(path, request.get(RunOptions.DECIMAL));
    }

    Optional<LargeFile> get() {
        return Optional.ofNullable(file);
    }

    /** For the record of the run. */
    public Optional<RunRecord.ObservedFile> record() {
        return get().map(open -> new RunRecord.ObservedFile(open.path().toString(), open.hash()));
    }
}
