package org.approxbayes.report.internal.figure;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;

/** A report: one HTML file with no scripts and nothing to fetch, and each of its figures as a file too. All text is escaped. */
public final class Page {
    /** Figures after this many in a row are folded away. */
    private static final int SHOWN = 12;

    private static final String STYLE = """
            body{font:15px/1.5 Helvetica,Arial,sans-serif;color:#222;background:#fff;max-width:1090px;margin:2em auto;padding:0 1em;overflow-wrap:break-word}
            h1{font-size:1.6em;margin-bottom:.3em}h2{font-size:1.2em;margin-top:2em;border-bottom:1px solid #ddd}h3{font-size:1em;margin-bottom:.2em}
            p,li{max-width:56em}.wide{overflow-x:auto}table{border-collapse:collapse;margin:.5em 0;font-size:14px}
            th,td{padding:.2em .7em;text-align:left;border-bottom:1px solid #e6e6e6}th{border-bottom-color:#888;vertical-align:bottom}th.n{white-space:normal}
            .n{text-align:right;font-variant-numeric:tabular-nums;white-space:nowrap}.chosen{background:#e3f0f8;font-weight:bold}
            .row{display:flex;flex-wrap:wrap;gap:10px 16px;align-items:flex-end}.row>svg{max-width:100%;height:auto}
            .tables{display:flex;flex-wrap:wrap;gap:0 3em;align-items:flex-start}
            .warning{background:#fdf0e6;border-left:4px solid #D55E00;padding:.5em .9em}.warning code{color:#777;font-size:12px}
            .verdict{background:#e3f0f8;border-left:4px solid #0072B2;padding:.5em .9em}.doubt{background:#fdf0e6;border-color:#D55E00}
            .beside{display:flex;flex-wrap:wrap;gap:0 2em;align-items:center}.beside>p{flex:1 1 18em;max-width:30em}
            pre{background:#f5f5f5;padding:.8em;overflow-x:auto;font-size:13px}summary{cursor:pointer;margin:.4em 0}
            """;

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final Map<String, String> figures = new LinkedHashMap<>();

    /** A plot, with a name for its file and for readers who cannot see it. */
    public record Figure(String name, Plot plot) {}

    public Page(String title) {
        this.title = title;
    }

    public void section(String heading, String introduction) {
        element("h2", heading);
        if (!introduction.isEmpty()) {
            paragraph(introduction);
        }
    }

    public void paragraph(String text) {
        element("p", text);
    }

    public void code(String text) {
        element("pre", text);
    }

    public void list(Collection<String> items) {
        body.append("<ul>");
        items.forEach(item -> element("li", item));
        body.append("</ul>");
    }

    /** The first thing that a reader should see. */
    public void verdict(boolean sound, String headline, String grounds) {
        body.append(sound ? "<p class=\"verdict\"><strong>" : "<p class=\"verdict doubt\"><strong>")
                .append(Markup.escape(headline))
                .append("</strong> ")
                .append(Markup.escape(grounds))
                .append("</p>\n");
    }

    /** A figure with its explanation at its side. */
    public void beside(Figure figure, String text) {
        body.append("<div class=\"beside\">");
        figures(List.of(figure));
        paragraph(text);
        body.append("</div>\n");
    }

    public void warnings(List<Warning> warnings) {
        warnings.forEach(warning -> body.append("<p class=\"warning\"><strong>Warning.</strong> ")
                .append(Markup.escape(warning.message()))
                .append(" <code>")
                .append(Markup.escape(warning.code()))
                .append("</code></p>\n"));
    }

    public void table(ReportTable grid) {
        body.append(grid.html());
    }

    /** Tables side by side under a heading that folds them away. */
    public void tables(String heading, String note, List<ReportTable> grids, boolean open) {
        body.append(open ? "<details open>" : "<details>")
                .append("<summary><strong>")
                .append(Markup.escape(heading))
                .append("</strong> ")
                .append(Markup.escape(note))
                .append("</summary><div class=\"tables\">");
        grids.forEach(this::table);
        body.append("</div></details>\n");
    }

    public void figures(List<Figure> row) {
        body.append("<div class=\"row\">");
        for (int i = 0; i < row.size(); i++) {
            if (i == SHOWN) {
                body.append("</div><details><summary>")
                        .append(row.size() - SHOWN)
                        .append(" more</summary><div class=\"row\">");
            }
            String svg = row.get(i).plot().svg(row.get(i).name());
            figures.put(
                    String.format(
                            Locale.ROOT,
                            "figures/%03d-%s.svg",
                            figures.size() + 1,
                            Names.fileName(row.get(i).name())),
                    svg);
            body.append(svg);
        }
        body.append(row.size() > SHOWN ? "</div></details>\n" : "</div>\n");
    }

    private void element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(Markup.escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
    }

    /** The report and its figures, by path in the output folder. */
    public Map<String, Disk.Content> files() {
        Map<String, Disk.Content> files = new LinkedHashMap<>();
        figures.forEach((name, svg) -> files.put(name, Disk.text(svg)));
        files.put(
                "report.html",
                Disk.text(
                        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><title>"
                                + Markup.escape(title) + "</title><style>" + STYLE + "</style></head><body><h1>"
                                + Markup.escape(title) + "</h1>\n" + body + "</body></html>\n"));
        return files;
    }
}
