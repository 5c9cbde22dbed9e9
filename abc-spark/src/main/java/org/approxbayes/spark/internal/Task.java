package org.approxbayes.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.SparkFiles;

/**
 * Runs one parcel on an executor. abc is loaded there from its shipped jars, apart from Spark's class path, so the two
 * may use different versions of any library. This class therefore names no class of abc.
 */
final class Task extends scala.runtime.AbstractFunction1<scala.collection.Iterator<byte[]>, Task.Done>
        implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Map<List<Path>, ClassLoader> LOADERS = new ConcurrentHashMap<>();

    /** A parcel's result, and how long it took. */
    record Done(byte[] rows, double seconds) implements Serializable {}

    private final String[] library;
    private final String[] files;

    Task(List<String> library, List<String> files) {
        this.library = library.toArray(String[]::new);
        this.files = files.toArray(String[]::new);
    }

    @Override
    public Done apply(scala.collection.Iterator<byte[]> parcels) {
        ClassLoader loader = LOADERS.computeIfAbsent(local(library), Task::loader);
        long start = System.nanoTime();
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(parcels.next())) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
                return Class.forName(type.getName(), false, loader);
            }
        }) {
            Object rows = loader.loadClass("org.approxbayes.api.Batch$Parcel")
                    .getMethod("simulate", List.class)
                    .invoke(in.readObject(), local(files));
            return new Done((byte[]) rows, (System.nanoTime() - start) / 1e9);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(String.valueOf(Objects.requireNonNullElse(e.getCause(), e)), e);
        }
    }

    private static List<Path> local(String[] names) {
        return Stream.of(names).map(SparkFiles::get).map(Path::of).toList();
    }

    private static ClassLoader loader(List<Path> jars) {
        URL[] urls = new URL[jars.size()];
        try {
            for (int i = 0; i < urls.length; i++) {
                urls[i] = jars.get(i).toUri().toURL();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
    }
}
