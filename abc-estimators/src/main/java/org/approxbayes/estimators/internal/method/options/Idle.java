package org.approxbayes.estimators.internal.method.options;

import java.util.List;
import java.util.Optional;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Weighting;
import org.approxbayes.support.internal.Names;
import org.jspecify.annotations.Nullable;

/**
 * Why a setting that the user gave has no effect.
 *
 * @param cause the setting that makes it so; empty if it is the method of model choice
 * @param forOtherCommand whether it would have one under another command
 */
public record Idle(String reason, String cause, boolean forOtherCommand) {
    private static boolean among(String name, List<? extends Setting<?>> settings) {
        return settings.stream()
                .anyMatch(setting -> Names.foldKey(setting.name()).equals(Names.foldKey(name)));
    }

    /** Under a local regression. {@code paper} tells whether the paper's recipe makes the choices. */
    public static Optional<Idle> inRegression(String name, Options options, boolean paper) {
        Weighting weighting = options.weighting;
        if (weighting != null) {
            return among(name, Options.OF_WINDOW) || among(name, List.of(Options.CV))
                    ? Optional.of(new Idle("\"" + weighting.name() + "\" has no window", Options.ADJUST.name(), false))
                    : Optional.empty();
        }
        if (among(name, List.of(Options.TREES))) {
            return Optional.of(new Idle("only a forest has trees", Options.ADJUST.name(), false));
        }
        return among(name, List.of(Options.CV)) && !paper
                ? Optional.of(new Idle("only the paper's recipe has that cross-validation", "recipe", false))
                : Optional.empty();
    }

    /** In model choice. {@code named} is the classifier, if the user named one. */
    public static Optional<Idle> inModelChoice(
            String name, Options options, @Nullable Classifier named, boolean growsTrees) {
        if (among(name, Options.OF_WINDOW)) {
            return named != null && named.reach() == Classifier.Reach.TABLE
                    ? Optional.of(new Idle("the method \"" + named.name() + "\" has no window", "", false))
                    : Optional.empty();
        }
        if (among(name, List.of(Options.TREES))) {
            return (named == null ? Options.OF_WINDOW.stream().anyMatch(options.settings::has) : !growsTrees)
                    ? Optional.of(new Idle("only a forest has trees", "", false))
                    : Optional.empty();
        }
        return Optional.of(
                new Idle("it is for parameters, not for model choice, whose method --method picks", "", true));
    }
}
