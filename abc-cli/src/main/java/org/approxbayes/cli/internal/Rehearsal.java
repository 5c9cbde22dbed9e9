package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.text.CsvWriter;

/** Goes through the usual commands on a tiny table, so that the launcher can archive the classes that they load. */
final class Rehearsal {
    /** Its one argument is an empty folder. */
    static final String FLAG = "--rehearse";

    private static final int ROWS = 400;

    private Rehearsal() {}

    static int run(Path folder) {
        RandomGenerator random = new RandomStream(1, 0);
        String text = folder.resolve("t.csv.gz").toString();
        Disk.write(Path.of(text), out -> {
            GZIPOutputStream zipped = new GZIPOutputStream(out);
            zipped.write("p,q,s,t\n".getBytes(UTF_8));
            for (int row = 0; row < ROWS; row++) {
                double p = random.nextDouble();
                zipped.write(
                        CsvWriter.line(List.of(p, random.nextDouble(), p + random.nextDouble(), random.nextDouble()))
                                .getBytes(UTF_8));
            }
            zipped.finish();
        });
        String stored = folder.resolve("t.arrow").toString();
        List<String> fixed = List.of("--accept", "200", "--adjust", "linear", "--transform", "none");
        PrintWriter unseen = new PrintWriter(Writer.nullWriter());
        return Stream.of(
                        List.of(List.of(
                                "infer",
                                text,
                                "--params",
                                "p,q",
                                "--observed",
                                "s=1,t=0.5",
                                "--accept",
                                "100",
                                "--out",
                                folder.resolve("out").toString())),
                        List.of(List.of("validate", text, "--params", "p,q", "--cases", "4"), fixed),
                        List.of(List.of("simulate", "coalescent", "-n", Integer.toString(ROWS), "--out", stored)),
                        List.of(List.of("infer", stored, "--observed", "S=6,rho=2", "--json"), fixed))
                .map(parts -> parts.stream().flatMap(List::stream).toArray(String[]::new))
                .mapToInt(command -> Main.run(new Terminal(unseen, unseen, false), command))
                .max()
                .orElseThrow();
    }
}
