package org.approxbayes.popgen.internal.reading;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;

/** The output of ms, scrm and their like, streamed. Each replicate is a locus, and -I gives the populations. */
final class MsOutput implements Genotypes {
    private static final Pattern COMMAND = Pattern.compile(
            "(?:\\S+\\s+)*?\\S*(?:ms|scrm)\\S*\\s+(\\d{1,5})\\s+(\\d{1,8})(\\s.*)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern SEGSITES = Pattern.compile("segsites:\\s*(\\d{1,9})");

    private final DataFile file;
    private final double length;
    private final int loci;
    private final int[] sizes;
    private final boolean inBases;

    /** {@code length} is that of a locus, in bases. */
    MsOutput(DataFile file, String firstLine, double length) {
        this.file = file;
        this.length = length;
        Matcher command = COMMAND.matcher(firstLine);
        MsReplicates found = command.matches()
                ? new MsReplicates(Integer.parseInt(command.group(2)), Integer.parseInt(command.group(1)))
                : MsReplicates.count(file);
        if (found.sequences() == 0) {
            throw file.error(
                    1,
                    "no replicate has a site, so only the command can give the sample size. Put it first, as in \"ms 20 100 -t 5 -I 2 10 10\".");
        }
        loci = found.loci();
        List<String> words = List.of(firstLine.split("\\s+", -1));
        inBases = String.join(" ", words).contains("-SC abs");
        int copies = found.sequences();
        sizes = words.contains("-I") ? sizes(words.subList(words.indexOf("-I") + 1, words.size())) : new int[] {copies};
        if (Arrays.stream(sizes).sum() != copies) {
            throw file.error(
                    1,
                    "the sizes after -I do not sum to " + copies
                            + ". Give each set of sequences, also those from -eI, its place after -I in this line.");
        }
    }

    /** A population without sequences is none of the data's. */
    private static int[] sizes(List<String> words) {
        int[] numbers = words.stream()
                .takeWhile(word -> word.matches("\\d{1,6}"))
                .mapToInt(Integer::parseInt)
                .toArray();
        return Arrays.stream(numbers)
                .skip(1)
                .limit(numbers.length == 0 ? 0 : numbers[0])
                .filter(size -> size > 0)
                .toArray();
    }

    @Override
    public List<String> samples() {
        return IntStream.rangeClosed(1, Arrays.stream(sizes).sum())
                .mapToObj(Integer::toString)
                .toList();
    }

    @Override
    public Panel panel(DataKeys keys) {
        return Panel.inTurn(sizes, keys);
    }

    @Override
    public int loci() {
        return loci;
    }

    @Override
    public void forEach(int[] slots, Calls calls, Runnable each) {
        int found = file.scan(lines -> {
            int replicates = 0;
            for (Iterator<DataFile.Entry> rest =
                            lines.filter(line -> !line.text().isBlank()).iterator();
                    rest.hasNext(); ) {
                DataFile.Entry line = rest.next();
                Matcher segsites = SEGSITES.matcher(line.text().strip());
                if (segsites.matches()) {
                    replicate(
                            Integer.toString(replicates++),
                            Integer.parseInt(segsites.group(1)),
                            line.line(),
                            rest,
                            slots,
                            calls,
                            each);
                }
            }
            return replicates;
        });
        if (found != loci) {
            throw file.error(
                    0,
                    "the command asks for " + loci + " replicates but " + found
                            + " have a \"segsites:\" line. Check that the output is whole and that -t is given.");
        }
    }

    private void replicate(
            String name, int sites, int line, Iterator<DataFile.Entry> rest, int[] slots, Calls calls, Runnable each) {
        if (sites == 0) {
            return;
        }
        Supplier<String> next = () -> rest.hasNext() ? rest.next().text().strip() : "";
        List<String> positions = Stream.of(next.get().split("\\s+", -1)).skip(1).toList();
        List<String> sequences = Stream.generate(next).limit(slots.length).toList();
        if (positions.size() != sites
                || !positions.stream().allMatch(text -> text.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))
                || !sequences.stream()
                        .allMatch(text -> text.length() == sites && text.chars().allMatch(c -> c == '0' || c == '1'))) {
            throw file.error(
                    line,
                    "this replicate needs " + sites + " positions, and then " + slots.length
                            + " sequences of as many 0s and 1s. Check that the output is whole.");
        }
        for (int site = 0; site < sites; site++) {
            calls.begin(name, Double.parseDouble(positions.get(site)) * (inBases ? 1 : length), 0, 0);
            for (int s = 0; s < slots.length; s++) {
                if (slots[s] >= 0) {
                    calls.add(slots[s], sequences.get(s).charAt(site) - '0');
                }
            }
            each.run();
        }
    }
}
