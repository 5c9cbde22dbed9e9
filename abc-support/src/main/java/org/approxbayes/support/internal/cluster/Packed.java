package org.approxbayes.support.internal.cluster;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** Objects as compressed bytes, for the way between abc and a copy of the same abc on a cluster. */
public final class Packed {
    /** Nothing is unpacked but abc's own classes, and the JDK's values and collections. */
    private static final ObjectInputFilter OWN = ObjectInputFilter.Config.createFilter(
            "org.approxbayes.**;java.lang.*;java.math.*;java.util.*;java.time.*;!*");

    private Packed() {}

    public static byte[] of(Serializable object) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Deflater quick = new Deflater(Deflater.BEST_SPEED);
        try (ObjectOutputStream out =
                new ObjectOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes, quick)))) {
            out.writeObject(object);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            quick.end();
        }
        return bytes.toByteArray();
    }

    public static <T> T open(byte[] bytes, Class<T> type) {
        try (ObjectInputStream in = new ObjectInputStream(
                new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(bytes))))) {
            in.setObjectInputFilter(OWN);
            return type.cast(in.readObject());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("the cluster has another abc than the driver", e);
        }
    }
}
