package org.approxbayes.report.internal.figure;

import java.util.Map;
import org.approxbayes.support.internal.Names;

/**
 * How much room text takes. A reader's browser may set a figure in any sans-serif font, so room is made for DejaVu Sans,
 * which is the usual fallback on Linux and about a sixth wider than Helvetica.
 */
final class Lettering {
    /** Printable ASCII, by advance width in hundredths of the font size, rounded up to the next group. */
    private static final Map<Integer, String> GROUPS = Map.of(
            32, "'ijlIJ ,.",
            42, "/:;\\|f-()[]t!r",
            56, "\"*_`sz?cL",
            64, "FkvxyPTYaeo$0123456789ESbdghnpqu{}",
            70, "KABVXZCR",
            84, "UNH&DGOQw#+<=>^~",
            100, "M%mW@");

    /** Any other character: as wide as an ideograph or the widest Cyrillic letter. */
    private static final int OTHER = 110;

    private static final int[] ASCII = new int[128];

    static {
        GROUPS.forEach((width, letters) -> letters.chars().forEach(letter -> ASCII[letter] = width));
    }

    private Lettering() {}

    /** In pixels, at a font size in pixels. */
    static double width(String text, int size) {
        return text.codePoints()
                        .map(letter -> letter < ASCII.length ? ASCII[letter] : OTHER)
                        .sum()
                * size
                / 100.0;
    }

    /** One line that fits the room. A long one loses its middle, since names often differ only at their ends. */
    static String fitted(String text, int size, double room) {
        int[] letters = Names.line(text, text.length()).codePoints().toArray();
        String line = new String(letters, 0, letters.length);
        // No letter is narrower than a quarter of the font size.
        for (int kept = (int) Math.min(letters.length - 1, 4 * room / size);
                kept > 0 && width(line, size) > room;
                kept--) {
            line = new String(letters, 0, kept - kept / 2) + "..."
                    + new String(letters, letters.length - kept / 2, kept / 2);
        }
        return line;
    }
}
