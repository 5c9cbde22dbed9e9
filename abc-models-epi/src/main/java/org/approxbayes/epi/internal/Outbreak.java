package org.approxbayes.epi.internal;

/** The rates of one outbreak, the size at which it stops, and the size of the sample then taken. */
record Outbreak(double birth, double death, double mutation, int stoppingSize, int sampleSize) {
    Outbreak {
        if (!(death >= 0 && birth > death && mutation >= 0)) {
            throw new IllegalArgumentException("the rates need 0 <= delta < alpha and theta >= 0");
        }
    }

    /** The chance of growing from {@code cases} to the stopping size before dying out (the gambler's ruin). */
    double survival(int cases) {
        if (cases == 0) {
            return 0;
        }
        double logRatio = Math.log1p((death - birth) / birth);
        return Math.expm1(cases * logRatio) / Math.expm1(stoppingSize * logRatio);
    }
}
