package org.approxbayes.popgen.internal.variation;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The counts from 0 to n of an allele, put into runs. */
public final class Classes {
    /** The least count of each, and then n + 1. */
    private final int[] starts;

    private Classes(int n, IntStream starts) {
        this.starts = IntStream.concat(starts, IntStream.of(0, 1, n, n + 1))
                .filter(k -> k >= 0 && k <= n + 1)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Each start has its mirror image, so that folding takes classes to classes. */
    private static Classes mirrored(int n, IntStream starts) {
        return new Classes(n, starts.filter(k -> 2 * k <= n + 1).flatMap(k -> IntStream.of(k, n + 1 - k)));
    }

    /** Single counts, or at most about {@code most} equal runs. */
    public static Classes even(int n, int most) {
        int width = (n + most - 1) / most;
        return mirrored(n, IntStream.iterate(1, k -> k <= n, k -> k + width));
    }

    /** 1, 2, 3 to 4, 5 to 8 and so on from either end. Under a constant size, the lower ones hold about equally many sites. */
    static Classes doubling(int n, boolean folded) {
        IntStream lower = IntStream.iterate(1, k -> 2 * k < n, k -> 2 * k).map(k -> k + 1);
        return folded
                ? mirrored(n, lower)
                : new Classes(
                        n, IntStream.concat(lower.filter(k -> 3 * k <= n + 3), IntStream.of(n / 2 + 1, 3 * n / 4 + 1)));
    }

    /** Absent, fixed, and the runs between these frequencies and their complements. */
    static Classes cutAt(int n, double... frequencies) {
        return mirrored(n, Arrays.stream(frequencies).mapToInt(f -> (int) Math.max(1, Math.round(f * n)) + 1));
    }

    public int size() {
        return starts.length - 1;
    }

    public int first(int k) {
        return starts[k];
    }

    public int last(int k) {
        return starts[k + 1] - 1;
    }

    int of(int count) {
        int found = Arrays.binarySearch(starts, count);
        return found >= 0 ? found : -found - 2;
    }

    public String label(int k) {
        return first(k) == last(k) ? Integer.toString(first(k)) : first(k) + "to" + last(k);
    }
}
