package org.approxbayes.cli.internal;

import org.approxbayes.core.Analysis;
import org.jspecify.annotations.Nullable;

/** The flag by which any command that simulates does just one row. */
final class ReplayFlag {
    @picocli.CommandLine.Option(
            names = "--replay",
            paramLabel = "ROW",
            description = "Only simulate this row again, and print it or its stack trace.")
    private @Nullable Integer row;

    /** Replays a row if one was asked for, and tells whether it was. */
    boolean replayed(Analysis analysis, Terminal terminal) {
        if (row != null) {
            terminal.out().print(analysis.replay(row));
        }
        return row != null;
    }
}
