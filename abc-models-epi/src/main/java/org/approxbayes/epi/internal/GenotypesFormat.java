package org.approxbayes.epi.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.epi.Clusters;

/** One genotype for each isolate: a label on each line, or a table's column headed "genotype". */
public final class GenotypesFormat implements DataFormat<Clusters> {
    private static final String[] HEADERS = {
        "genotype", "genotypes", "fingerprint", "pattern", "type", "cluster", "spoligotype", "is6110"
    };
    private static final Set<String> NOT_GENOTYPES = Set.of("isolate", "isolates", "id", "sample", "name");
    private static final Set<String> MISSING = Set.of("", "NA", "N/A", "#N/A", "NAN", "NULL", "?", "-");
    private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]");

    @Override
    public String name() {
        return "genotypes";
    }

    @Override
    public String description() {
        return "one genotype for each isolate";
    }

    @Override
    public Class<Clusters> dataType() {
        return Clusters.class;
    }

    @Override
    public boolean recognises(DataFile file) {
        return !new ClusterSizesFormat().recognises(file);
    }

    @Override
    public Clusters read(DataFile file) {
        Map<String, Integer> counts = new HashMap<>();
        Map<String, String> spellings = new HashMap<>();
        for (DataFile.Entry entry : file.column(HEADERS).orElseGet(() -> labels(file))) {
            String folded = entry.text().toUpperCase(Locale.ROOT);
            if (MISSING.contains(folded)) {
                throw file.error(entry.line(), "this isolate has no genotype. Fill it in, or remove the line.");
            }
            String first = spellings.computeIfAbsent(folded, key -> entry.text());
            if (!first.equals(entry.text())) {
                throw file.error(
                        entry.line(),
                        "\"" + entry.text() + "\" and \"" + first
                                + "\" differ only in letter case. Spell them alike if they are one genotype, or rename one.");
            }
            counts.merge(folded, 1, Integer::sum);
        }
        if (counts.isEmpty()) {
            throw file.error(0, "there are no isolates. Give one genotype on each line.");
        }
        return Clusters.of(counts.values().stream().mapToInt(Integer::intValue).toArray());
    }

    /** Without a header, a line of several fields could hold an isolate's name, which would make each one unique. */
    private static List<DataFile.Entry> labels(DataFile file) {
        List<DataFile.Entry> labels = new ArrayList<>();
        for (DataFile.Entry line : file.lines()) {
            String label = line.text().replaceAll("^\"([^\"]*)\"$", "$1").strip();
            if (labels.isEmpty() && NOT_GENOTYPES.contains(label.toLowerCase(Locale.ROOT))) {
                throw file.error(
                        line.line(), "the only column is headed \"" + label + "\". Add a column headed \"genotype\".");
            }
            if (SEPARATOR.matcher(label).find()) {
                throw file.error(
                        line.line(),
                        "\"" + line.text()
                                + "\" has several fields. Head the column of genotypes \"genotype\", or write cluster sizes as 30^1 23^1.");
            }
            labels.add(new DataFile.Entry(line.line(), label));
        }
        return labels;
    }
}
