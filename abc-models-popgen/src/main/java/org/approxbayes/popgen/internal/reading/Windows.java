package org.approxbayes.popgen.internal.reading;

import java.util.LinkedHashMap;
import java.util.Map;
import org.approxbayes.popgen.internal.variation.Tally;

/** Puts sites into loci. Along chromosomes, those are windows of one length. Its memory is bounded by the most loci that it may find. */
final class Windows {
    /** Loci whose numbers of usable sites have a larger coefficient of variation add over 1% of a mean's square to its variance. */
    private static final double UNEVEN = 0.1;

    private record Key(String contig, long number) {}

    /** One that has a record. */
    static final class Window {
        final Tally.Locus locus;
        /** Those with enough called copies, whether or not they vary. */
        long sites;

        private Window(Tally.Locus locus) {
            this.locus = locus;
        }
    }

    private final Tally tally;
    private final double length;
    private final boolean byContig;
    private final int most;
    private final Map<Key, Window> found = new LinkedHashMap<>();
    private final Window rest;
    private boolean overflowed;

    /** Sites beyond the first {@code most} loci still count, but not in a locus of their own. */
    Windows(Tally tally, double length, boolean byContig, int most) {
        this.tally = tally;
        this.length = length;
        this.byContig = byContig;
        this.most = most;
        rest = new Window(tally.open(false));
    }

    Window of(Calls calls) {
        Key key = new Key(calls.contig, byContig || most == 0 ? 0 : (long) (calls.position / length));
        Window window = found.get(key);
        if (window == null && found.size() < most) {
            window = new Window(tally.open(true));
            found.put(key, window);
        }
        overflowed |= window == null;
        return window == null ? rest : window;
    }

    /** A site's place in its locus, from 0 to 1. */
    double place(Calls calls) {
        return byContig ? calls.position / length : calls.position % length / length;
    }

    void close() {
        found.values().forEach(window -> tally.close(window.locus));
        tally.close(rest.locus);
    }

    int count() {
        return found.size();
    }

    boolean overflowed() {
        return overflowed;
    }

    /** Whether so many loci, of which those not found are empty, have about equally many usable sites. */
    boolean even(int loci) {
        double sum = found.values().stream()
                .mapToDouble(window -> (double) window.sites)
                .sum();
        double squares = found.values().stream()
                .mapToDouble(window -> (double) window.sites * window.sites)
                .sum();
        return loci * squares <= (1 + UNEVEN * UNEVEN) * sum * sum;
    }

    /** The share that directly follow another. */
    double adjoining() {
        return found.keySet().stream()
                        .filter(key -> found.containsKey(new Key(key.contig(), key.number() - 1)))
                        .count()
                / (double) Math.max(1, found.size());
    }
}
