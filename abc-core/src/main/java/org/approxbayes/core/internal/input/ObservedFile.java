package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.approxbayes.api.Model;
import org.approxbayes.api.Remark;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.tables.internal.file.ObservationFile;
import org.approxbayes.tables.internal.text.LargeFile;
import org.jspecify.annotations.Nullable;

/** The file that holds the observation, if there is one. It is opened once, since it may be a pipe. */
@Singleton
public final class ObservedFile {
    private final @Nullable LargeFile file;
    private final ProgressListener listener;
    private final Set<Remark> remarks = new LinkedHashSet<>();
    private @Nullable Object data;

    @Inject
    ObservedFile(Request request, ProgressListener listener) {
        this.listener = listener;
        Path path = request.get(RunOptions.OBSERVED).file();
        file = path == null ? null : ObservationFile.open(path, request.get(RunOptions.DECIMAL));
    }

    Optional<LargeFile> get() {
        return Optional.ofNullable(file);
    }

    /** Keeps what a model read from the file. Several models may remark the same, which is said once. */
    <D> void wasRead(Model<D> model, D raw) {
        data = raw;
        for (Remark remark : model.remarksOn(raw)) {
            if (remarks.add(remark) && !remark.isWarning()) {
                listener.notice(remark.text());
            }
        }
    }

    /** Empty unless the file holds raw data. */
    public Optional<Object> data() {
        return Optional.ofNullable(data);
    }

    public List<Warning> warnings() {
        return remarks.stream()
                .filter(Remark::isWarning)
                .map(remark -> new Warning(remark.code(), remark.text()))
                .toList();
    }

    /** For the record of the run. */
    public Optional<RunRecord.ObservedFile> record() {
        return get().map(open -> new RunRecord.ObservedFile(
                open.path().toString(),
                open.hash(),
                remarks.stream()
                        .filter(remark -> !remark.isWarning())
                        .map(Remark::text)
                        .toList()));
    }
}
