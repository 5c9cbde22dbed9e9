package org.approxbayes.popgen.internal.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.approxbayes.api.DataFile;

/** The records of an aligned FASTA file, in capitals. One may be named as the ancestor. */
public final class Alignment {
    public static final String BASES = "ACGT01";

    private static final Pattern ANCESTOR = Pattern.compile("(?i)(anc|ancestor|ancestral|root)([\\s_|:-].*)?");
    private static final String UNKNOWN = "NRYSWKMBDHVX-?";

    public record Sequence(String name, int line, StringBuilder bases) {
        public boolean isAncestor() {
            return ANCESTOR.matcher(name).matches();
        }
    }

    private Alignment() {}

    public static List<Sequence> records(DataFile file) {
        List<Sequence> records = new ArrayList<>();
        for (DataFile.Entry line : file.lines()) {
            if (line.text().startsWith(">")) {
                records.add(new Sequence(line.text().substring(1).strip(), line.line(), new StringBuilder()));
            } else if (!records.isEmpty() && !line.text().startsWith(";")) {
                StringBuilder bases = records.get(records.size() - 1).bases();
                String text = line.text().toUpperCase(Locale.ROOT).replace('U', 'T');
                for (int i = 0; i < text.length(); i++) {
                    char base = text.charAt(i);
                    if (BASES.indexOf(base) >= 0 || UNKNOWN.indexOf(base) >= 0) {
                        bases.append(base);
                    } else if (!Character.isWhitespace(base)) {
                        throw file.error(
                                line.line(),
                                "\"" + base + "\" at position " + (i + 1)
                                        + " is not a base. Use A, C, G, T, an IUPAC code or -.");
                    }
                }
            }
        }
        return records;
    }
}
