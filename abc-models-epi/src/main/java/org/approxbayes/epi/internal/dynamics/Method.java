package org.approxbayes.epi.internal.dynamics;

import java.util.Locale;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Setting;
import org.approxbayes.epi.internal.declaration.Place;

/**
 * How a model is simulated.
 *
 * @param step the longest step of {@link Kind#STEPS}
 */
public record Method(Kind kind, double step, Place place) {
    /** By its word in the run file. */
    public enum Kind {
        EXACT,
        STEPS,
        ODE
    }

    /** Moves one population. */
    @FunctionalInterface
    public interface Mover {
        /** No row lies between the two times. */
        void move(double from, double to, RandomGenerator random);
    }

    public static Method of(ModelSection.Value top) {
        Optional<ModelSection.Value> step = top.get("step");
        Kind kind = top.get("method").isEmpty() && step.isPresent()
                ? Kind.STEPS
                : Kind.valueOf(top.setting(Setting.choice("method", "", "exact", "steps", "ode"))
                        .toUpperCase(Locale.ROOT));
        if (kind != Kind.STEPS) {
            if (step.isPresent()) {
                throw step.get().error("step is only for method = \"steps\". Leave it out.");
            }
            return new Method(kind, 0, Place.of(top, "the method"));
        }
        Place place = Place.of(top.require("step"), "the step");
        return new Method(kind, top.setting(Setting.positive("step", "", 1)), place);
    }

    public boolean random() {
        return kind != Kind.ODE;
    }

    public Mover of(Population population) {
        return switch (kind) {
            case EXACT -> new Events(population);
            case STEPS -> new Steps(population, this);
            case ODE -> new Equations(population);
        };
    }
}
