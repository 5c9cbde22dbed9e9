package org.approxbayes.estimators.internal.numerics.window;

import org.approxbayes.api.Transformation;

/** The paper's transformations of a statistic. */
public final class Transformations {
    public static final Transformation IDENTITY = new Identity();

    private Transformations() {}

    public static boolean isIdentity(Transformation transformation) {
        return transformation instanceof Identity;
    }

    public record Identity() implements Transformation {
        @Override
        public String name() {
            return "identity";
        }

        @Override
        public double apply(double value) {
            return value;
        }
    }

    public record Sqrt() implements Transformation {
        @Override
        public String name() {
            return "sqrt";
        }

        @Override
        public double apply(double value) {
            return Math.sqrt(value);
        }
    }

    public record Log() implements Transformation {
        @Override
        public String name() {
            return "log";
        }

        @Override
        public double apply(double value) {
            return Math.log(value);
        }
    }
}
