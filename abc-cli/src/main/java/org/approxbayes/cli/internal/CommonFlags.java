package org.approxbayes.cli.internal;

import java.io.File;
import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.support.Assignments;
import org.approxbayes.core.internal.support.Disk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Flags of every command that works on a table. */
final class CommonFlags {
    @Option(
            names = "--observed",
            paramLabel = "FILE|NAME=V,...",
            description = "The observation: statistics by name, or a model's raw data.")
    private @Nullable String observed;

    @Option(names = "--observed-row", paramLabel = "I", description = "Use only this row of the observed file, from 1.")
    private @Nullable Integer observedRow;

    @Option(names = "--params", paramLabel = "A,B", description = "The quantities to infer.")
    private @Nullable String parameters;

    @Option(names = "--stats", paramLabel = "S,T", description = "The statistics to compare. Default: those observed.")
    private @Nullable String statistics;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where a file leaves it in doubt.")
    private @Nullable String decimal;

    @Option(names = "--seed", paramLabel = "N", description = "Fixes every random number. Default: 1.")
    private @Nullable Long seed;

    @Option(names = "--threads", paramLabel = "N", description = "Default: every core. Results do not depend on it.")
    private @Nullable Integer threads;

    Analysis apply(Analysis analysis, Terminal terminal) {
        Flag.apply("--observed", observed, text -> observe(analysis, text));
        Flag.apply("--observed-row", observedRow, analysis::observedRow);
        Flag.apply("--params", parameters, text -> analysis.parameters(names(text)));
        Flag.apply("--stats", statistics, text -> analysis.statistics(names(text)));
        Flag.apply("--decimal", decimal, analysis::decimalMark);
        Flag.apply("--seed", seed, analysis::seed);
        Flag.apply("--threads", threads, analysis::threads);
        return analysis.progress(terminal);
    }

    private static String[] names(String text) {
        List<String> names = Assignments.items(text);
        if (names.isEmpty()) {
            throw new InputException("no name is given. List names with commas between them.");
        }
        return names.toArray(String[]::new);
    }

    private static void observe(Analysis analysis, String text) {
        if (!text.contains("=") || new File(text).exists()) {
            analysis.observed(Disk.path(text));
        } else {
            analysis.observed(Flag.numbers(text));
        }
    }
}
