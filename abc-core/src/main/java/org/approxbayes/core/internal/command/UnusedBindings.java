package org.approxbayes.core.internal.command;

import java.util.List;
import java.util.Set;
import org.approxbayes.core.posterior.Warning;

/** Tells which of the user's bindings a run has not consulted so far. */
public interface UnusedBindings {
    /** {@code expected} are stages that have yet to be consulted, but surely will be. */
    List<Warning> warnings(Set<Class<?>> expected);
}
