package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.ReportWriter;
import org.approxbayes.support.internal.io.Json;

/** The default writer: a folder with report.html, summary.json, the figures and the CSV files. */
public final class FolderWriter implements ReportWriter {
    private final ProgressListener listener;

    @Inject
    public FolderWriter(ProgressListener listener) {
        this.listener = listener;
    }

    @Override
    public void write(Findings findings, Path folder) {
        Report report = (Report) findings;
        ResultFolder.write(folder, report.files(), report.json());
    }

    @Override
    public void finish(List<? extends Findings> all, Path folder) {
        if (all.size() > 1) {
            ResultFolder.write(folder, Map.of(), several(all));
        }
        listener.notice(
                all.size() > 1
                        ? "The " + all.size() + " results are in the folders of " + folder + "."
                        : "The report is " + folder.resolve("report.html"));
    }

    /** The summary.json of several observations' results. */
    public static JsonObject several(List<? extends Findings> all) {
        return Json.object(
                "format",
                RunSection.FORMAT,
                "results",
                all.stream().map(each -> ((Report) each).json()).toList());
    }
}
