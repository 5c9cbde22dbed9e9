package org.approxbayes.api;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The section of a run file that bears a model's name. What the model reads here, and the files that it opens, enter the
 * provenance of its tables and travel with it to a cluster. A key that it never asks for is an error. It is valid only
 * during {@link Model#withSection}. abc implements this interface; plug-ins only call it.
 *
 * @since API level 2
 */
public interface ModelSection {
    /** A value, which knows its line. A method that expects another kind of value throws {@link InputException}. */
    interface Value {
        /** Whether this is a table of keys, so that {@link #get} applies. */
        boolean isTable();

        /** Whether this is a list, so that {@link #items} may give several. */
        boolean isList();

        /** A table's keys, in the order written. */
        List<String> keys();

        /** A table's value for a key. Letter case counts. */
        Optional<Value> get(String key);

        /** As {@link #get}, but a missing key is an error. */
        Value require(String key);

        /** A table's value for the key that has the setting's name, or else the setting's default. */
        <T> T setting(Setting<T> setting);

        /** The items of a list; any other value is a list of one. */
        List<Value> items();

        /** A single value as text. Numbers, dates and booleans are given as they would be written. */
        String text();

        /** A single finite number. */
        double number();

        /** The file that this value names, relative to the run file. */
        DataFile file();

        /** An error that names the run file and this value's line. */
        InputException error(String message);
    }

    /** The section itself: a table, which is empty if the run has no such section. */
    Value table();

    /**
     * The parameters under {@code [prior]}, in the order written, each of which may depend on those before it; empty if
     * there are none. It is for a model whose parameters the user names. A model that calls this must build its own prior
     * on it, since abc then no longer applies {@code [prior]} itself.
     */
    Optional<Prior> declaredPrior();

    /**
     * Arithmetic on the parameters under {@code [prior]}, written as under {@code [derived]}. The function stays valid.
     *
     * @throws InputException if the text is no such formula; the caller adds the place
     */
    ToDoubleFunction<Parameters> formula(String text);
}
