package org.approxbayes.epi.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.epi.Clusters;

/** Cluster sizes as {@code 30^1 23^1 2^20}: n^k stands for k clusters of size n, and a bare n for one. */
public final class ClusterSizesFormat implements DataFormat<Clusters> {
    private static final Pattern TERM = Pattern.compile("(\\d{1,8})(?:\\^(?:(\\d{1,8})|\\{(\\d{1,8})}))?");
    private static final Pattern POWER = Pattern.compile("\\d\\s*\\^");
    /** Far above any real sample, so that a typing error cannot exhaust the memory. */
    private static final int MAX_ISOLATES = 10_000_000;

    @Override
    public String name() {
        return "cluster-sizes";
    }

    @Override
    public String description() {
        return "cluster sizes such as 30^1 23^1 2^20";
    }

    @Override
    public Class<Clusters> dataType() {
        return Clusters.class;
    }

    @Override
    public boolean recognises(DataFile file) {
        return file.lines().stream().anyMatch(line -> POWER.matcher(line.text()).find());
    }

    @Override
    public Clusters read(DataFile file) {
        IntStream.Builder sizes = IntStream.builder();
        long isolates = 0;
        for (DataFile.Entry line : file.lines()) {
            String terms = line.text().replaceAll("#.*", "").replaceAll("\\s*\\^\\s*", "^");
            for (String term : terms.split("[\\s,;\"]+", -1)) {
                if (term.isEmpty()) {
                    continue;
                }
                Matcher match = TERM.matcher(term);
                if (!match.matches() || Integer.parseInt(match.group(1)) == 0) {
                    throw file.error(
                            line.line(),
                            "\"" + term
                                    + "\" is not a cluster size. Write 5^2 for two clusters of five, and start other text with #.");
                }
                int size = Integer.parseInt(match.group(1));
                String power = match.group(2) != null ? match.group(2) : match.group(3);
                int count = power == null ? 1 : Integer.parseInt(power);
                isolates += (long) size * count;
                if (isolates > MAX_ISOLATES) {
                    throw file.error(
                            line.line(),
                            "the clusters hold more than " + MAX_ISOLATES + " isolates. Check \"" + term + "\".");
                }
                for (int i = 0; i < count; i++) {
                    sizes.add(size);
                }
            }
        }
        if (isolates == 0) {
            throw file.error(0, "there are no clusters. Write 5^2 for two clusters of five.");
        }
        return Clusters.of(sizes.build().toArray());
    }
}
