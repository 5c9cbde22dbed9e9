package org.approxbayes.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.request.RunFile;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;

/** What a command works on: tables, or a run file that names them or a model. */
final class Subjects {
    @picocli.CommandLine.Parameters(
            paramLabel = "TABLE",
            arity = "1..*",
            description =
                    "Files, folders or patterns, read as one table; or a run file. For choose, each is a model, which NAME= in front names.")
    private List<String> tables = new ArrayList<>();

    /** Simulations are never only in memory, so a run file has an output folder even if it names none. */
    static Analysis openRunFile(Abc abc, String file) {
        Path path = Disk.path(file);
        return abc.runFile(path)
                .defaultOut(Path.of(
                        "abc-out",
                        Names.fileName(String.valueOf(path.getFileName()).replaceFirst("\\.\\w+$", ""))));
    }

    /** A model by its name, or a run file. */
    static Analysis openModel(Abc abc, String model) {
        return RunFile.isNamed(model) ? abc.runFile(Disk.path(model)) : abc.model(model);
    }

    Analysis open(Flags flags, Terminal terminal) {
        return flags.apply(
                tables.size() == 1 && RunFile.isNamed(tables.get(0))
                        ? openRunFile(flags.abc(), tables.get(0))
                        : flags.abc().table(Flag.paths(tables)),
                terminal);
    }
}
