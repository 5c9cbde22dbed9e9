package org.approxbayes.bench.internal.study;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.document.ResultFolder;
import org.approxbayes.report.internal.document.RunSection;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.support.internal.io.OutputLock;

/** A study's output as it is put together: the same sections go to the terminal, to a page, and to CSV and JSON. */
public final class Study implements Findings {
    private final String title;
    private final Page page;
    private final StringBuilder text = new StringBuilder();
    private final Map<String, ReportTable> tables = new LinkedHashMap<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final StudyOptions conditions;

    public Study(String title, StudyOptions conditions) {
        this.title = title;
        this.page = new Page(title);
        this.conditions = conditions;
        if (conditions.out != null) {
            Disk.directory(conditions.out);
        }
        if (conditions.quick) {
            say("These are the --quick sizes, which show that the study runs. Their figures are too rough to quote.");
        }
    }

    public void section(String heading) {
        page.section(heading, "");
        text.append('\n')
                .append(heading)
                .append('\n')
                .append("-".repeat(Math.min(100, heading.length())))
                .append('\n');
    }

    public void warn(Warning warning) {
        warnings.add(warning);
        page.warnings(List.of(warning));
    }

    public void say(String paragraph) {
        page.paragraph(paragraph);
        text.append(paragraph.replaceAll("(.{1,110})(\\s+|$)", "$1\n"));
    }

    /** {@code name} is the table's key in the JSON, and its CSV file's name. */
    public void table(String name, ReportTable grid) {
        tables.put(name, grid);
        page.table(grid);
        text.append('\n').append(grid.text()).append('\n');
    }

    /** A table that is too long to show, for the JSON and a CSV file alone. */
    public void data(String name, ReportTable grid) {
        tables.put(name, grid);
    }

    public void figures(List<Page.Figure> figures) {
        page.figures(figures);
    }

    public Study finish() {
        Path out = conditions.out;
        if (out != null) {
            Map<String, Disk.Content> files = page.files();
            tables.forEach((name, grid) -> files.put(name + ".csv", Disk.text(grid.csv())));
            try (OutputLock unused = OutputLock.on(out.resolve(ResultFolder.SUMMARY))) {
                ResultFolder.write(out, files, json());
            }
            conditions.listener.notice("The report is " + out.resolve("report.html"));
        }
        return this;
    }

    private JsonObject json() {
        JsonObject json = Json.object(
                "format",
                RunSection.FORMAT,
                "study",
                title,
                "quick",
                conditions.quick,
                "seed",
                conditions.seed,
                "threads",
                conditions.threads,
                "versions",
                RunSection.versions(),
                "warnings",
                warnings.isEmpty() ? null : RunSection.json(warnings));
        tables.forEach((name, grid) -> json.add(name, grid.json()));
        return json;
    }

    @Override
    public String label() {
        return "";
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public String toJson() {
        return Json.pretty(json());
    }

    @Override
    public String toText() {
        return title + "\n" + text;
    }
}
