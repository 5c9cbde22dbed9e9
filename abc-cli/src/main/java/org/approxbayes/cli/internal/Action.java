package org.approxbayes.cli.internal;

/** A command that can be run. */
interface Action {
    void run(Terminal terminal);
}
