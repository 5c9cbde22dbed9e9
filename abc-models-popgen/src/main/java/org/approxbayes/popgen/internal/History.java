package org.approxbayes.popgen.internal;

/** The haploid population size into the past, as a change of clock. */
@FunctionalInterface
interface History {
    /** The time in generations at which the integral of 1 / N(t) from the present reaches {@code scaled}. */
    double generations(double scaled);

    static History constant(double size) {
        return scaled -> size * scaled;
    }

    /** N(t) = size exp(-rate t). */
    static History growth(double size, double rate) {
        return rate == 0 ? constant(size) : scaled -> Math.log1p(size * rate * scaled) / rate;
    }

    /** The size is {@code fraction} of itself for {@code duration} generations, which ended {@code end} generations ago. */
    static History bottleneck(double size, double end, double duration, double fraction) {
        double before = end / size;
        double during = duration / (size * fraction);
        return scaled -> {
            if (scaled <= before) {
                return size * scaled;
            }
            return scaled <= before + during
                    ? end + (scaled - before) * size * fraction
                    : end + duration + (scaled - before - during) * size;
        };
    }
}
