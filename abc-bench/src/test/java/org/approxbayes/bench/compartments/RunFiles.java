package org.approxbayes.bench.compartments;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;

/** Writes small run files of the model "compartments". */
record RunFiles(Path folder) {
    static final String SIR = "infection = 'S -> I: beta * S * I / (S + I + R)'\nrecovery = 'I -> R: I'";

    Path write(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Analysis model(String keys, String transitions, String observe, String prior) {
        return Abc.create()
                .runFile(write(
                        "run.toml",
                        "model = 'compartments'\n[compartments]\n" + keys + "\n[compartments.transitions]\n"
                                + transitions + "\n[compartments.observe]\n" + observe + "\n[prior]\n" + prior + "\n"));
    }

    /** Rows at these times from a start at 0, with the one parameter beta fixed. */
    ReferenceTable simulate(String keys, String transitions, String observe, double beta, String times, int rows) {
        return model("start = 0\n" + keys, transitions, observe, "beta = 'fixed(" + beta + ")'")
                .set("times", times)
                .simulations(rows)
                .simulate();
    }
}
