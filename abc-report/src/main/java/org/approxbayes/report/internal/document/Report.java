package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.util.Map;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;

/** A result that can be written to a folder. */
interface Report extends Findings {
    /** The content of summary.json. */
    JsonObject json();

    /** Every other file, by its path in the folder. */
    Map<String, Disk.Content> files();

    @Override
    default String toJson() {
        return Json.pretty(json());
    }
}
