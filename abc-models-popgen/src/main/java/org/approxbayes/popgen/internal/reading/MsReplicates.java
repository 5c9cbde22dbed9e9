package org.approxbayes.popgen.internal.reading;

import java.util.Iterator;
import org.approxbayes.api.DataFile;

/**
 * What ms output without its command line holds, as SLiM writes it.
 *
 * @param sequences in the first replicate that has a site; 0 if none has
 */
public record MsReplicates(int loci, int sequences) {
    public static MsReplicates count(DataFile file) {
        return file.scan(lines -> {
            int loci = 0;
            int sequences = 0;
            int counted = 0;
            boolean varies = false;
            for (Iterator<DataFile.Entry> rest = lines.iterator(); rest.hasNext(); ) {
                String text = rest.next().text().strip();
                if (text.startsWith("segsites:") || text.startsWith("//")) {
                    loci += text.startsWith("//") ? 0 : 1;
                    varies = text.matches("segsites:\\s*[1-9]\\d*");
                } else if (varies && (sequences == 0 || counted == loci) && text.matches("[01]++")) {
                    counted = loci;
                    sequences++;
                }
            }
            return new MsReplicates(loci, sequences);
        });
    }
}
