package org.approxbayes.cli.internal;

import java.util.ArrayList;
import java.util.List;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files of a table, or a run file that names them or a model. */
final class TableFlags {
    @picocli.CommandLine.Parameters(
            paramLabel = "TABLE",
            arity = "1..*",
            description = "Text or Arrow files, read as one table; or a run file.")
    private List<String> tables = new ArrayList<>();

    @Option(
            names = "--params-file",
            paramLabel = "FILE",
            description = "The parameters, if they stand in a file of their own; once for each table.")
    private List<String> parameterFiles = new ArrayList<>();

    @Option(names = "--weights", paramLabel = "COLUMN", description = "A column of importance weights.")
    private @Nullable String weights;

    Analysis open(Abc abc) {
        Analysis analysis = tables.size() == 1 && RunCommand.isRunFile(tables.get(0))
                ? RunCommand.open(abc, tables.get(0))
                : abc.table(Flag.paths(tables));
        if (!parameterFiles.isEmpty()) {
            analysis.parameterFiles(Flag.paths(parameterFiles));
        }
        Flag.apply("--weights", weights, analysis::weights);
        return analysis;
    }
}
