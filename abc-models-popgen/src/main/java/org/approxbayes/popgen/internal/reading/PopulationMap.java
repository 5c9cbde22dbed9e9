package org.approxbayes.popgen.internal.reading;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.api.DataFile;

/** A file with a sample and its population on each line. A header, and any further columns, may be there. */
final class PopulationMap {
    private static final List<String> SAMPLE_HEADERS = List.of(
            "sample",
            "samples",
            "sample_id",
            "sampleid",
            "sample_name",
            "id",
            "iid",
            "ind",
            "indv",
            "individual",
            "name");
    private static final List<String> POPULATION_HEADERS =
            List.of("population", "populations", "pop", "pop_id", "deme", "group");

    private final Map<String, String> populations = new LinkedHashMap<>();

    PopulationMap(DataFile file) {
        Optional<List<DataFile.Entry>> samples = file.column(SAMPLE_HEADERS.toArray(String[]::new));
        Optional<List<DataFile.Entry>> labels = file.column(POPULATION_HEADERS.toArray(String[]::new));
        if (samples.isPresent()
                && labels.isPresent()
                && samples.get().size() == labels.get().size()) {
            for (int i = 0; i < samples.get().size(); i++) {
                put(
                        file,
                        samples.get().get(i).line(),
                        samples.get().get(i).text(),
                        labels.get().get(i).text());
            }
        } else {
            for (DataFile.Entry line : file.lines()) {
                String[] fields = line.text()
                        .replace("\"", "")
                        .split(line.text().matches(".*[\t,;].*") ? "\\h*[\t,;]\\h*" : "\\h+", -1);
                if (!String.join("", fields).isBlank()) {
                    put(file, line.line(), fields[0], fields.length > 1 ? fields[1] : "");
                }
            }
        }
        if (populations.isEmpty()) {
            throw file.error(0, "no sample is listed. Put a sample and its population on each line.");
        }
    }

    private void put(DataFile file, int line, String sample, String population) {
        if (sample.isBlank() || population.isBlank()) {
            throw file.error(line, "this line needs a sample and its population. Correct it, or start it with #.");
        }
        if (!populations
                .computeIfAbsent(sample.strip(), unused -> population.strip())
                .equals(population.strip())) {
            throw file.error(
                    line,
                    "the sample " + sample
                            + " is listed twice, in different populations. Keep one, and put samples in the first column.");
        }
    }

    Optional<String> of(String sample) {
        return Optional.ofNullable(populations.get(sample));
    }

    /** In the file's order. */
    List<String> samples() {
        return List.copyOf(populations.keySet());
    }
}
