package org.approxbayes.core.internal.simulation;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Batch;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.SectionText;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.model.external.ProgramFolder;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;
import org.jspecify.annotations.Nullable;

/**
 * Rows for another machine, with the text from which it builds the same simulator.
 *
 * @param jarCounts how many of the shipped files belong to each plug-in; after those come the section's, then the program's
 * @param first the index in its batch of the first row
 */
record RowParcel(
        ModelSpec spec,
        List<Integer> jarCounts,
        List<String> sectionFiles,
        ProgramFolder programFolder,
        long seed,
        Duration timeLimit,
        int[] rows,
        double @Nullable [][] parameters,
        int first)
        implements Batch.Parcel {
    private static final Map<List<Path>, Catalog> CATALOGS = new ConcurrentHashMap<>();
    private static final int FATAL = -1;

    static List<Path> files(RowBatch.Context context) {
        List<Path> files = new ArrayList<>(context.plugins().stream()
                .flatMap(plugin -> plugin.jars().stream())
                .toList());
        files.addAll(context.simulator().definition().section().files().values());
        Program program = context.simulator().spec().program();
        if (program != null) {
            context.programFolder()
                    .get()
                    .files()
                    .forEach(file -> files.add(Path.of(program.folder()).resolve(file)));
        }
        return files;
    }

    static RowParcel of(RowBatch.Context context, int[] rows, double @Nullable [][] parameters, int first) {
        if (context.simulator().definition().handedOver()) {
            throw new InputException(
                    "a model given as an object cannot be sent to a cluster. Register it as a service in a jar, and ask for it by name.");
        }
        ModelSpec spec = context.simulator().spec();
        if (spec.program() != null && spec.program().function() != null) {
            throw new InputException(
                    "a function cannot be sent to a cluster. Make it a script, and name that in a run file.");
        }
        return new RowParcel(
                spec,
                context.plugins().stream().map(plugin -> plugin.jars().size()).toList(),
                List.copyOf(context.simulator().definition().section().files().keySet()),
                context.programFolder().get(),
                context.seed(),
                context.timeLimit(),
                rows,
                parameters,
                first);
    }

    @Override
    public byte[] simulate(List<Path> files) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        try {
            return withContext(files, context -> {
                new LocalBackend()
                        .run(new RowBatch(
                                context,
                                rows,
                                parameters,
                                (index, values, discards, failure) -> pack(out, index, values, discards, failure)));
                return bytes.toByteArray();
            });
        } catch (InputException e) {
            try {
                out.writeInt(FATAL);
                out.writeUTF(Names.line(String.valueOf(e.getMessage()), 4000));
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
            return bytes.toByteArray();
        }
    }

    /** Builds the simulator on this machine, for the time of some work. */
    <T> T withContext(List<Path> files, Function<RowBatch.Context, T> work) {
        int jars = jarCounts.stream().mapToInt(Integer::intValue).sum();
        Path folder = Disk.temporaryFolder("abc-");
        try {
            ModelSpec here = relocated(folder, files.subList(jars, files.size()));
            try (Simulator<?> simulator = LoadedModel.of(
                            here, null, catalog(jarCounts, files.subList(0, jars)), timeLimit)
                    .simulator(here)) {
                return work.apply(RowBatch.Context.alone(simulator, seed, timeLimit));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Disk.delete(folder);
        }
    }

    /** Of plug-ins that have been shipped, each with so many of the jars. */
    static Catalog catalog(List<Integer> jarCounts, List<Path> jars) {
        return CATALOGS.computeIfAbsent(List.copyOf(jars), unused -> {
            List<Plugin> plugins = new ArrayList<>();
            int at = 0;
            for (int count : jarCounts) {
                plugins.add(new Plugin(jars.get(at), jars.subList(at, at + count)));
                at += count;
            }
            return new Catalog(plugins);
        });
    }

    /** The model with its files where this machine has them. */
    private ModelSpec relocated(Path folder, List<Path> copies) throws IOException {
        Map<String, String> local = new HashMap<>();
        IntStream.range(0, sectionFiles.size())
                .forEach(i -> local.put(sectionFiles.get(i), copies.get(i).toString()));
        ModelSpec here = local.isEmpty()
                ? spec
                : spec.with(
                        new SectionText(spec.section().table(), spec.section().folder(), local));
        Program program = spec.program();
        return program == null
                ? here
                : here.with(programFolder.placed(program, copies.subList(sectionFiles.size(), copies.size()), folder));
    }

    private void pack(DataOutputStream out, int index, double[] values, int discards, String failure) {
        ByteBuffer numbers = ByteBuffer.allocate(12 + 8 * values.length)
                .putInt(first + index)
                .putInt(discards)
                .putInt(values.length);
        numbers.asDoubleBuffer().put(values);
        synchronized (out) {
            try {
                out.write(numbers.array());
                out.writeUTF(failure);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    static void unpack(byte[] result, RowBatch.Sink sink) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(result))) {
            while (in.available() > 0) {
                int index = in.readInt();
                if (index == FATAL) {
                    throw new InputException("on the cluster: " + in.readUTF());
                }
                int discards = in.readInt();
                double[] values = new double[in.readInt()];
                ByteBuffer.wrap(in.readNBytes(8 * values.length))
                        .asDoubleBuffer()
                        .get(values);
                sink.put(index, values, discards, in.readUTF());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
