package org.approxbayes.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one call of a simulator gives.
 *
 * @param <D> the model's data
 */
public final class Outcome<D> {
    private final @Nullable D data;
    private final double[] latent;

    private Outcome(@Nullable D data, double[] latent) {
        this.data = data;
        this.latent = latent;
    }

    /** Data, with one value for each of {@link Model#latent()}. */
    public static <D> Outcome<D> of(D data, double... latent) {
        return new Outcome<>(requireNonNull(data, "the simulated data are null"), latent.clone());
    }

    /** No data, as when an outbreak dies out. The parameters are discarded too, so the prior is conditioned on data. */
    public static <D> Outcome<D> discarded() {
        return new Outcome<>(null, new double[0]);
    }

    /** The data; empty if discarded. */
    public Optional<D> data() {
        return Optional.ofNullable(data);
    }

    /** The values of the latent quantities. */
    public double[] latent() {
        return latent.clone();
    }
}
