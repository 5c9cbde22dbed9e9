package org.approxbayes.popgen.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;
import org.approxbayes.popgen.internal.reading.MsReplicates;

/** The output of ms, scrm and their like. Each replicate is a locus. */
public final class MsFormat implements DataFormat<Sample> {
    /** Not the line of seeds, nor the start of a replicate, nor what SLiM prints before one. */
    private static final Pattern COMMAND =
            Pattern.compile("(?!\\d+\\s|//|segsites:).*?\\s(\\d{1,6})\\s+(\\d{1,9})(\\s.*)?");

    private static final Pattern SEGSITES = Pattern.compile("segsites:\\s*(\\d{1,9})");
    private static final Pattern HAPLOTYPE = Pattern.compile("[01]+");

    @Override
    public String name() {
        return "ms";
    }

    @Override
    public String description() {
        return "the output of ms or scrm";
    }

    @Override
    public Class<Sample> dataType() {
        return Sample.class;
    }

    @Override
    public boolean recognises(DataFile file) {
        return file.lines().stream().anyMatch(line -> line.text().startsWith("segsites:"));
    }

    @Override
    public Sample read(DataFile file) {
        List<DataFile.Entry> lines = file.lines();
        Matcher command = COMMAND.matcher(lines.isEmpty() ? "" : lines.get(0).text());
        boolean echoed = command.matches();
        // A replicate with "segsites: 0" lists no sequences, so only the command or another replicate gives the sample
        // size.
        int sequences = echoed
                ? Integer.parseInt(command.group(1))
                : MsReplicates.count(file).sequences();
        if (sequences == 1 || (echoed && sequences == 0)) {
            throw file.error(1, "a sample needs at least 2 sequences.");
        }
        List<Locus> loci = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Matcher segsites = SEGSITES.matcher(lines.get(i).text());
            if (segsites.matches()) {
                loci.add(locus(file, i, sequences, Integer.parseInt(segsites.group(1))));
            }
        }
        if (loci.isEmpty() || (echoed && loci.size() != Integer.parseInt(command.group(2)))) {
            throw file.error(
                    0,
                    (echoed
                                    ? "the command asks for " + command.group(2) + " replicates but " + loci.size()
                                            + " have"
                                    : "no replicate has")
                            + " a \"segsites:\" line. Check that the output is whole and that -t is given.");
        }
        return new Sample(loci);
    }

    private static Locus locus(DataFile file, int start, int sequences, int sites) {
        if (sites == 0) {
            return new Locus(sequences, new long[0], new int[0]);
        }
        List<DataFile.Entry> lines = file.lines();
        List<String> haplotypes = new ArrayList<>();
        for (int i = start + 1; i < lines.size() && !lines.get(i).text().startsWith("//"); i++) {
            String text = lines.get(i).text();
            if (HAPLOTYPE.matcher(text).matches()) {
                if (text.length() != sites) {
                    throw file.error(
                            lines.get(i).line(),
                            "this sequence has " + text.length() + " sites, not " + sites
                                    + ". Check that the output is whole.");
                }
                haplotypes.add(text);
            }
        }
        if (haplotypes.size() != sequences) {
            throw file.error(
                    lines.get(start).line(),
                    "this replicate has " + haplotypes.size() + " sequences, not " + sequences
                            + ". Check that the output is whole.");
        }
        return Locus.of(haplotypes);
    }
}
