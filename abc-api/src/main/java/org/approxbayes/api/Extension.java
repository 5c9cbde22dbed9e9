package org.approxbayes.api;

/**
 * Anything that abc finds with {@link java.util.ServiceLoader}. List the class in {@code META-INF/services/} under
 * the name of its extension point, and give it a public constructor without arguments. One instance serves all
 * threads.
 */
public interface Extension {
    /**
     * The level of this API. A jar that states a higher {@code Abc-Api-Level} in its manifest is refused with a clear
     * message; one that states this level or a lower one is loaded.
     */
    int API_LEVEL = 2;

    /** The name that users type, unique within the extension point. */
    String name();

    /** One line for {@code abc plugins}. */
    default String description() {
        return "";
    }

    /** What a publication that relies on this extension should cite, or the empty string. */
    default String citation() {
        return "";
    }
}
