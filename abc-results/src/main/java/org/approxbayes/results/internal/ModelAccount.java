package org.approxbayes.results.internal;

import java.util.List;
import java.util.Map;
import org.approxbayes.api.Chart;
import org.approxbayes.core.posterior.Warning;

/** What a model itself adds to a posterior. */
public record ModelAccount(
        List<Section> sections, List<Sheet> sheets, Map<String, String> files, List<Warning> warnings) {
    public static final ModelAccount NONE = new ModelAccount(List.of(), List.of(), Map.of(), List.of());

    /** A part of the page. */
    public record Section(String heading, String text, List<Chart> charts) {}

    /**
     * A table, which is written to a file of its name.
     *
     * @param section the position of the section that it was added after
     * @param shown whether it is also printed, shown in that section and put in the summary
     */
    public record Sheet(String name, List<String> header, List<List<Object>> rows, int section, boolean shown) {}
}
