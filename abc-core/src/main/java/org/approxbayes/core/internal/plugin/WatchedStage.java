package org.approxbayes.core.internal.plugin;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Stands in for a stage that a user's module binds, and notes whether the run ever puts it to work. */
public final class WatchedStage implements InvocationHandler {
    private final Class<?> stage;
    private final Object target;
    private final AtomicBoolean consulted;

    private WatchedStage(Class<?> stage, Object target, AtomicBoolean consulted) {
        this.stage = stage;
        this.target = target;
        this.consulted = consulted;
    }

    public static <T> T of(Class<T> stage, Object target, AtomicBoolean consulted) {
        return stage.cast(Proxy.newProxyInstance(
                stage.getClassLoader(), new Class<?>[] {stage}, new WatchedStage(stage, target, consulted)));
    }

    /** The class of a stage, whether or not it is watched. */
    public static Class<?> classOf(Object stage) {
        return Proxy.isProxyClass(stage.getClass()) && Proxy.getInvocationHandler(stage) instanceof WatchedStage watched
                ? watched.target.getClass()
                : stage.getClass();
    }

    /** A stage's work is its own abstract method. The others only describe or configure it. */
    @Override
    public @Nullable Object invoke(Object proxy, java.lang.reflect.Method method, Object @Nullable [] arguments)
            throws Throwable {
        if (!consulted.get() && method.getDeclaringClass() == stage && Modifier.isAbstract(method.getModifiers())) {
            consulted.set(true);
        }
        try {
            Object result = method.invoke(target, arguments);
            return result != null && method.getReturnType() == stage ? of(stage, result, consulted) : result;
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }
}
