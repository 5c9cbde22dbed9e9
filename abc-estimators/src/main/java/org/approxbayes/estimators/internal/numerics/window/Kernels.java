package org.approxbayes.estimators.internal.numerics.window;

import org.approxbayes.api.Kernel;

/** Kernels with weight 1 at the observation. All end at the edge of the window. */
public final class Kernels {
    public static final Kernel UNIFORM = new Uniform();

    private Kernels() {}

    public record Epanechnikov() implements Kernel {
        @Override
        public String name() {
            return "epanechnikov";
        }

        @Override
        public double weight(double u) {
            return 1 - u * u;
        }
    }

    public record Uniform() implements Kernel {
        @Override
        public String name() {
            return "uniform";
        }

        @Override
        public double weight(double u) {
            return 1;
        }
    }

    public record Triangular() implements Kernel {
        @Override
        public String name() {
            return "triangular";
        }

        @Override
        public double weight(double u) {
            return 1 - u;
        }
    }

    public record Biweight() implements Kernel {
        @Override
        public String name() {
            return "biweight";
        }

        @Override
        public double weight(double u) {
            return (1 - u * u) * (1 - u * u);
        }
    }

    public record Gaussian() implements Kernel {
        @Override
        public String name() {
            return "gaussian";
        }

        @Override
        public String description() {
            return "cut off at two standard deviations";
        }

        @Override
        public double weight(double u) {
            return Math.exp(-2 * u * u);
        }
    }

    public record Cosine() implements Kernel {
        @Override
        public String name() {
            return "cosine";
        }

        @Override
        public double weight(double u) {
            return Math.sin(Math.PI / 2 * (1 - u));
        }
    }
}
