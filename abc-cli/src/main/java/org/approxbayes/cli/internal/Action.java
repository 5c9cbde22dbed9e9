package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.core.internal.option.Option;

/** A command that can be run. */
interface Action {
    /** The options of a run that this command takes as flags, beside its own. */
    default List<Option<?>> options() {
        return List.of();
    }

    /** Whether it takes the recipe and the estimators' settings as flags too. */
    default boolean estimates() {
        return false;
    }

    void run(Flags flags, Terminal terminal);
}
