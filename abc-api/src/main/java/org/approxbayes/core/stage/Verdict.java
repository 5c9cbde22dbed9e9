package org.approxbayes.core.stage;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;

/**
 * What {@link Checks} found. It is immutable.
 *
 * @since API level 2
 */
public final class Verdict {
    /** No finding. */
    public static final Verdict NONE = new Verdict(List.of(), List.of(), OptionalDouble.empty());

    private final List<Warning> aboutObservation;
    private final List<Warning> aboutPosterior;
    private final OptionalDouble goodnessOfFit;

    private Verdict(List<Warning> aboutObservation, List<Warning> aboutPosterior, OptionalDouble goodnessOfFit) {
        this.aboutObservation = aboutObservation;
        this.aboutPosterior = aboutPosterior;
        this.goodnessOfFit = goodnessOfFit;
    }

    /** With a warning that the table cannot answer for this observation. Such warnings come before all others. */
    public Verdict withObservationWarning(Warning warning) {
        return new Verdict(append(aboutObservation, warning), aboutPosterior, goodnessOfFit);
    }

    /** With any other warning. */
    public Verdict withWarning(Warning warning) {
        return new Verdict(aboutObservation, append(aboutPosterior, warning), goodnessOfFit);
    }

    /** With the share of the prior's simulations that are at least as unusual as the observation. */
    public Verdict withGoodnessOfFit(double pValue) {
        return new Verdict(aboutObservation, aboutPosterior, OptionalDouble.of(pValue));
    }

    private static List<Warning> append(List<Warning> warnings, Warning last) {
        return Stream.concat(warnings.stream(), Stream.of(last)).toList();
    }

    /** See {@link #withObservationWarning}. */
    public List<Warning> observationWarnings() {
        return aboutObservation;
    }

    /** See {@link #withWarning}. */
    public List<Warning> warnings() {
        return aboutPosterior;
    }

    /** See {@link #withGoodnessOfFit}. */
    public OptionalDouble goodnessOfFit() {
        return goodnessOfFit;
    }
}
