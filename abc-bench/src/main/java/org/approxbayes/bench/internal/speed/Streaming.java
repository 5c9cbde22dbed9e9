package org.approxbayes.bench.internal.speed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.approxbayes.bench.internal.study.Scratch;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.io.Disk;

/** Times the simulation and the analysis of a table that is ten times its heap. */
final class Streaming {
    private static final String FIT = "--observed S=6,rho=2.1 --accept 5000 --transform none --adjust linear";

    /** One for the sample, and one for the window and the last digits of the scales. */
    private static final int PASSES = 2;

    /** Seconds of ours, and those that it should not exceed. */
    record Row(String work, double ours, double allowed, String bound) {}

    private Streaming() {}

    static List<Row> measure(Programs programs, Scratch scratch, boolean quick) {
        int rows = quick ? 1_000_000 : 100_000_000;
        String heap = quick ? "128m" : "512m";
        Path small = scratch.resolve("tenth.arrow");
        Path large = scratch.resolve("large.arrow");
        double tenth = programs.simulate(heap, rows / 10, small).seconds();
        double simulation = programs.simulate(heap, rows, large).seconds();
        double fit = programs.abc(heap, large, "infer", FIT).seconds();
        String size = Numbers.grouped(rows) + " rows of Arrow in a heap of " + heap;
        return List.of(
                new Row(
                        "infer, fixed, " + size,
                        fit,
                        3 * PASSES * reading(large),
                        "3 times reading the file for each of " + PASSES + " passes"),
                new Row(
                        "the same",
                        fit,
                        12 * programs.abc(heap, small, "infer", FIT).seconds(),
                        "12 runs on a tenth of the rows"),
                new Row("simulate coalescent, " + size, simulation, 12 * tenth, "12 runs of a tenth of the rows"));
    }

    /** The seconds to read its bytes and do nothing with them, from wherever the fit got them: the system's cache, if that holds them. */
    private static double reading(Path file) {
        if (!Files.exists(file)) {
            return Double.NaN;
        }
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 20);
        long start = System.nanoTime();
        try (FileChannel channel = FileChannel.open(file)) {
            while (channel.read(buffer) >= 0) {
                buffer.clear();
            }
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
