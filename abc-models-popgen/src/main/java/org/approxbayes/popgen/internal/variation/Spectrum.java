package org.approxbayes.popgen.internal.variation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The spectrum of one population or of two, in classes. Cells without variation are left out. When it is folded, a cell takes in
 * its mirror image.
 */
public final class Spectrum {
    /** A class of each population; {@code b} is 0 if there is only one. */
    public record Cell(int a, int b) {}

    private final List<Cell> cells = new ArrayList<>();
    private final Classes first;
    private final @Nullable Classes second;
    private final int table;
    /** The cell of each entry of the tally's table, or -1. */
    private final int[] cellOf;

    public static Spectrum of(Design design, int a, Classes classes) {
        return new Spectrum(design, a, classes, a == 0 ? Math.min(1, design.size() - 1) : 0, null);
    }

    /** {@code a} must come before {@code b}. */
    public static Spectrum of(Design design, int a, Classes first, int b, Classes second) {
        return new Spectrum(design, a, first, b, second);
    }

    /** Without a second set of classes, {@code b} is summed over; if it is {@code a}, there is no other population. */
    private Spectrum(Design design, int a, Classes first, int b, @Nullable Classes second) {
        this.first = first;
        this.second = second;
        table = a == b ? 0 : Variation.pair(design.size(), a, b);
        int across = second == null ? 1 : second.size();
        int[] position = new int[first.size() * across];
        Arrays.fill(position, -1);
        for (int c = 1; c < position.length - 1; c++) {
            int mirror = position.length - 1 - c;
            int lead = centre(c / across, c % across) - centre(mirror / across, mirror % across);
            if (!design.folded() || lead < 0 || (lead == 0 && c <= mirror)) {
                position[design.folded() ? mirror : c] = cells.size();
                position[c] = cells.size();
                cells.add(new Cell(c / across, c % across));
            }
        }
        int countsOfA = design.groups().get(a).kept() + 1;
        int countsOfB = a == b ? 1 : design.groups().get(b).kept() + 1;
        cellOf = new int[countsOfA * countsOfB];
        for (int i = 0; i < countsOfA; i++) {
            for (int j = 0; j < countsOfB; j++) {
                cellOf[a < b ? i * countsOfB + j : j * countsOfA + i] =
                        position[first.of(i) * across + (second == null ? 0 : second.of(j))];
            }
        }
    }

    /** Twice the total count at the middle of a cell. */
    private int centre(int a, int b) {
        return first.first(a) + first.last(a) + (second == null ? 0 : second.first(b) + second.last(b));
    }

    public List<Cell> cells() {
        return Collections.unmodifiableList(cells);
    }

    List<String> labels() {
        return cells.stream()
                .map(cell -> first.label(cell.a()) + (second == null ? "" : "_" + second.label(cell.b())))
                .toList();
    }

    /** The sites of all loci in each cell. */
    public double[] sites(Variation data) {
        double[] sites = new double[cells.size()];
        double[] entries = data.table(table);
        for (int e = 0; e < entries.length; e++) {
            if (cellOf[e] >= 0) {
                sites[cellOf[e]] += entries[e];
            }
        }
        return sites;
    }
}
