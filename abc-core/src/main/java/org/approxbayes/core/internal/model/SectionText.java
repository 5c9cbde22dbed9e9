package org.approxbayes.core.internal.model;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.support.internal.io.Disk;

/**
 * A model's own section of a run file, as written.
 *
 * @param folder what the names of files are relative to
 * @param copies on another machine, the local copy of each file, by its name in the section
 */
public record SectionText(UserValue table, String folder, Map<String, String> copies) implements Serializable {
    public static final SectionText NONE = new SectionText(new UserValue(Map.of(), ""), "");

    public SectionText(UserValue table, String folder) {
        this(table, folder, Map.of());
    }

    Path resolve(String name) {
        String copy = copies.get(name);
        return copy != null ? Path.of(copy) : Path.of(folder).resolve(Disk.path(name));
    }
}
