package org.approxbayes.popgen.internal.variation;

/** Tajima (1989). */
public final class Tajima {
    private Tajima() {}

    /** Of n copies with s segregating sites. Where it is undefined (no sites, or under four copies) it counts as 0. */
    public static double d(double n, double s, double pi) {
        if (s == 0 || n < 4) {
            return 0;
        }
        double a1 = 0;
        double a2 = 0;
        for (int i = 1; i < n; i++) {
            a1 += 1.0 / i;
            a2 += 1.0 / i / i;
        }
        double c1 = (n + 1) / (3 * (n - 1)) - 1 / a1;
        double c2 = 2 * (n * n + n + 3) / (9 * n * (n - 1)) - (n + 2) / (a1 * n) + a2 / (a1 * a1);
        return (pi - s / a1) / Math.sqrt(c1 / a1 * s + c2 / (a1 * a1 + a2) * s * (s - 1));
    }
}
