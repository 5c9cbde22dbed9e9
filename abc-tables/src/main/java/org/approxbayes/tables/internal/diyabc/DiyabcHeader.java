package org.approxbayes.tables.internal.diyabc;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.text.SmallFile;

/**
 * DIYABC's description of its scenarios.
 *
 * @param scenarios for each, its historical parameters that vary, in the order of their first appearance in it
 * @param historical all parameters with a prior, constant ones too
 * @param columns the names on the last line, after "scenario": historical parameters, those of mutation, and statistics
 */
record DiyabcHeader(Path file, List<List<String>> scenarios, Set<String> historical, List<String> columns) {
    private static final Pattern SCENARIO = Pattern.compile("(?i)scenario\\s+\\d+(\\s.*)?");
    private static final Pattern PRIORS = Pattern.compile("(?i)historical parameters priors\\s*\\((\\d{1,6})\\D.*");
    private static final String NUMBER = "\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*";
    private static final Pattern PRIOR =
            Pattern.compile("(\\S+)\\s+\\S+\\s+\\w+\\[" + NUMBER + "," + NUMBER + "(,.*|])");

    /** DIYABC stores no parameter whose range is at most this share of its upper bound. */
    private static final double CONSTANT = 1e-6;

    /** The header that goes with a table: headerRF.txt for reftableRF.bin, and header.txt for reftable.bin. */
    static DiyabcHeader beside(Path table) {
        String name = String.valueOf(table.getFileName());
        List<String> names = Stream.of(
                        name.replace("reftable", "header").replaceFirst("(?i)\\.bin$", ".txt"),
                        "headerRF.txt",
                        "header.txt")
                .filter(each -> each.contains("header"))
                .toList();
        return read(names.stream()
                .map(table::resolveSibling)
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        table + ": a table of DIYABC's is read with its header file, but there is no " + names.get(0)
                                + " beside it. Copy that from the project's folder.")));
    }

    private static DiyabcHeader read(Path path) {
        SmallFile file = SmallFile.read(path);
        List<DataFile.Entry> lines = file.lines();
        int priors = IntStream.range(0, lines.size())
                .filter(i -> PRIORS.matcher(lines.get(i).text()).matches())
                .findFirst()
                .orElseThrow(() -> file.error(
                        0,
                        "there is no line \"historical parameters priors\". Check that this is DIYABC's header file."));
        int count = Integer.parseInt(PRIORS.matcher(lines.get(priors).text()).replaceFirst("$1"));
        Set<String> historical = new HashSet<>();
        Set<String> varying = new HashSet<>();
        lines.stream().skip(priors + 1L).limit(count).forEach(line -> {
            Matcher prior = PRIOR.matcher(line.text());
            if (!prior.matches()) {
                throw file.error(
                        line.line(),
                        "this should be a prior, as N1 N UN[100,10000,0,0]. Check that the file is as DIYABC wrote it.");
            }
            historical.add(prior.group(1));
            double upper = Double.parseDouble(prior.group(3));
            if (upper != 0 && (upper - Double.parseDouble(prior.group(2))) / upper > CONSTANT) {
                varying.add(prior.group(1));
            }
        });
        List<Set<String>> scenarios = new ArrayList<>();
        for (DataFile.Entry line : lines.subList(0, priors)) {
            if (SCENARIO.matcher(line.text()).matches()) {
                scenarios.add(new LinkedHashSet<>());
            } else if (!scenarios.isEmpty()) {
                Pattern.compile("[\\s+*/()-]+")
                        .splitAsStream(line.text())
                        .filter(varying::contains)
                        .forEach(scenarios.get(scenarios.size() - 1)::add);
            }
        }
        List<String> columns = lines.stream()
                .skip(priors)
                .map(line -> List.of(line.text().split("\\s+", -1)))
                .filter(words -> words.get(0).equalsIgnoreCase("scenario"))
                .findFirst()
                .orElseThrow(
                        () -> file.error(
                                0,
                                "the last line, which names the columns, is missing. DIYABC adds it when it simulates: use the header that it left beside the table."));
        return new DiyabcHeader(
                path, scenarios.stream().map(List::copyOf).toList(), historical, columns.subList(1, columns.size()));
    }
}
