package org.approxbayes.cli.internal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.report.internal.document.FolderWriter;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.io.Json;

/** Results go to standard output; progress, notices and warnings to standard error. */
final class Terminal implements ProgressListener {
    private static final int BAR = 30;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean interactive;
    private int drawn;
    private long firstDone = -1;
    private long start;

    /** The progress bar is drawn only if {@code interactive}. */
    Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
        this.out = out;
        this.err = err;
        this.interactive = interactive;
    }

    PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    @Override
    public void simulated(long done, long total) {
        draw("", done, total);
    }

    @Override
    public void trained(long done, long total) {
        draw("Training ", done, total);
    }

    private synchronized void draw(String what, long done, long total) {
        if (!interactive || done >= total) {
            erase();
            firstDone = -1;
            return;
        }
        if (firstDone < 0) {
            firstDone = done;
            start = System.nanoTime();
        }
        int filled = (int) (BAR * done / total);
        long left = done == firstDone
                ? -1
                : (long) ((System.nanoTime() - start) / 1e9 * (total - done) / (done - firstDone));
        String bar = what + "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + Numbers.grouped(done) + " of "
                + Numbers.grouped(total)
                + (left < 0
                        ? ""
                        : String.format(Locale.ROOT, ", %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60));
        err.print("\r" + bar + " ".repeat(Math.max(0, drawn - bar.length())));
        err.flush();
        drawn = bar.length();
    }

    private void erase() {
        if (drawn > 0) {
            err.print("\r" + " ".repeat(drawn) + "\r");
            err.flush();
            drawn = 0;
        }
    }

    @Override
    public synchronized void notice(String message) {
        erase();
        err.println(Names.line(message, 4000));
        err.flush();
    }

    int fail(int status, String message) {
        notice("abc: " + message);
        return status;
    }

    /** Prints results, as tables or as JSON, and then their warnings, where they are the last thing seen. */
    void show(List<? extends Findings> results, boolean json) {
        if (!json) {
            out.print(results.stream().map(Findings::toText).collect(Collectors.joining("\n")));
        } else {
            out.print(results.size() == 1 ? results.get(0).toJson() : Json.pretty(FolderWriter.several(results)));
        }
        out.flush();
        Map<Warning, List<String>> labels = new LinkedHashMap<>();
        results.forEach(result -> result.warnings()
                .forEach(warning -> labels.computeIfAbsent(warning, key -> new ArrayList<>())
                        .add(result.label())));
        labels.forEach((warning, which) -> notice("warning [" + warning.code() + "]"
                + (which.size() < results.size() ? " for observation " + Names.list(which) : "") + ": "
                + warning.message()));
    }
}
