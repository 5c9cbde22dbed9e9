package org.approxbayes.popgen.internal.variation;

/** The hypergeometric law of the derived alleles among a site's kept copies. It is reused from site to site. */
final class Projection {
    /** Terms this much smaller than the mode do not change a double. */
    private static final double NEGLIGIBLE = 1e-17;

    private final int kept;

    /** By count, from {@link #low} to {@link #high}; the rest is stale. */
    final double[] probability;

    int low;
    int high;

    Projection(int kept) {
        this.kept = kept;
        probability = new double[kept + 1];
    }

    /** It works outward from the mode, where nothing can underflow. */
    void of(int derived, int called) {
        int mode = (int) ((kept + 1L) * (derived + 1) / (called + 2));
        int ancestral = called - derived;
        probability[mode] = 1;
        double total = 1;
        for (low = mode; low > Math.max(0, kept - ancestral) && probability[low] > NEGLIGIBLE; low--) {
            probability[low - 1] =
                    probability[low] * low * (ancestral - kept + low) / ((derived - low + 1.0) * (kept - low + 1));
            total += probability[low - 1];
        }
        for (high = mode; high < Math.min(kept, derived) && probability[high] > NEGLIGIBLE; high++) {
            probability[high + 1] = probability[high]
                    * (derived - high)
                    * (kept - high)
                    / ((high + 1.0) * (ancestral - kept + high + 1));
            total += probability[high + 1];
        }
        for (int k = low; k <= high; k++) {
            probability[k] /= total;
        }
    }

    double none() {
        return low == 0 ? probability[0] : 0;
    }

    double all() {
        return high == kept ? probability[kept] : 0;
    }
}
