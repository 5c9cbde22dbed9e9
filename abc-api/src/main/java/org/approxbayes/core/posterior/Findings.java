package org.approxbayes.core.posterior;

import java.util.List;

/** What every command's result has. abc implements this interface; programs only call it. */
public interface Findings {
    /** The name of the observation if there were several, and otherwise the empty string. */
    String label();

    /** Reasons for doubt. Read them before the numbers. */
    List<Warning> warnings();

    /** The content of summary.json. */
    String toJson();

    /** The table that the command line prints. */
    String toText();
}
