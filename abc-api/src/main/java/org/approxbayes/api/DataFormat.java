package org.approxbayes.api;

/**
 * Reads raw data: an observation, or the output of an external simulator.
 *
 * @param <D> the data that it gives
 */
public interface DataFormat<D> extends Extension {
    /** The class of the data. */
    Class<D> dataType();

    /** Whether the file looks like this format. Formats of one data type should not claim the same file. */
    boolean recognises(DataFile file);

    /**
     * The data in the file.
     *
     * @throws InputException from {@link DataFile#error} if the file is malformed
     */
    D read(DataFile file);
}
