package org.approxbayes.core.internal.plugin;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;

/** Gives a plug-in the JDK, our own packages and Guice, and otherwise only what it brings. */
final class PluginLoader extends URLClassLoader {
    private static final List<String> SHARED = List.of(
            "org.approxbayes.api.",
            "org.approxbayes.core.",
            "org.approxbayes.support.internal.",
            "org.approxbayes.popgen.",
            "org.approxbayes.epi.",
            "org.approxbayes.bench.",
            "com.google.inject.");
    /** Guice needs its own copies of these, but a plug-in may hold classes of them that we lack. */
    private static final List<String> PREFERRED = List.of("jakarta.inject.", "org.aopalliance.");

    static {
        registerAsParallelCapable();
    }

    private final ClassLoader host;

    PluginLoader(String name, URL[] jars, ClassLoader host) {
        super(name, jars, ClassLoader.getPlatformClassLoader());
        this.host = host;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        boolean fromHost = SHARED.stream().anyMatch(name::startsWith)
                || (PREFERRED.stream().anyMatch(name::startsWith)
                        && host.getResource(name.replace('.', '/') + ".class") != null);
        return fromHost ? host.loadClass(name) : super.loadClass(name, resolve);
    }
}
