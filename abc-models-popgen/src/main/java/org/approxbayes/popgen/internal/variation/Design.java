package org.approxbayes.popgen.internal.variation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;

/**
 * How the data were taken, and so how each simulation is treated. Its text is a setting of the model, and is stored with a table.
 *
 * @param ploidy the copies in each sampled individual; 0 if that varies or is unknown
 */
public record Design(List<Group> groups, boolean folded, int ploidy, Extent extent, FrequencyFilter filter) {
    /**
     * The copies of one population.
     *
     * @param kept how many each site is projected to
     * @param missing the number of sites that lack 0, 1, 2 ... of the copies; empty if none lacks any
     */
    public record Group(String name, int kept, int copies, List<Long> missing) {
        public static Group complete(String name, int kept, int copies) {
            return new Group(name, kept, copies, List.of());
        }
    }

    /**
     * Either loci of one length, or a number of unlinked SNPs, which count as one locus.
     *
     * @param usable the share of a locus's mutations that would be seen
     * @param located whether each site's locus and position are known
     */
    public record Extent(int loci, double length, double usable, boolean located, long snps) {
        public static Extent ofLoci(int loci, double length, double usable, boolean located) {
            return new Extent(loci, length, usable, located, 0);
        }

        public static Extent ofSnps(long snps) {
            return new Extent(1, 0, 1, false, snps);
        }

        public boolean unlinked() {
            return length == 0;
        }
    }

    public int size() {
        return groups.size();
    }

    /** Each as its two positions, in the order of all tables and columns. */
    public List<int[]> pairs() {
        return IntStream.range(0, size())
                .boxed()
                .flatMap(a -> IntStream.range(a + 1, size()).mapToObj(b -> new int[] {a, b}))
                .toList();
    }

    public Design with(List<Group> others, Extent other) {
        return new Design(others, folded, ploidy, other, filter);
    }

    public String text() {
        Map<String, Object> parts = new LinkedHashMap<>();
        parts.put("samples", each(group -> group.name() + ":" + group.kept() + "/" + group.copies()));
        parts.put("folded", folded);
        if (extent.unlinked()) {
            parts.put("snps", extent.snps());
        } else {
            parts.put("loci", extent.loci());
            parts.put("length", extent.length());
            parts.put("usable", extent.usable());
            parts.put("located", extent.located());
        }
        parts.put("ploidy", ploidy);
        parts.put("min_count", filter.count());
        parts.put("min_frequency", filter.frequency());
        parts.put("masked", joined(filter.masked()));
        parts.put("missing", each(group -> joined(group.missing())));
        return parts.entrySet().stream()
                .map(part -> part.getKey() + ":" + part.getValue())
                .collect(Collectors.joining(" "));
    }

    private String each(Function<Group, String> text) {
        return groups.stream().map(text).collect(Collectors.joining(";"));
    }

    private static String joined(List<?> numbers) {
        return numbers.stream().map(Object::toString).collect(Collectors.joining(","));
    }

    /** The inverse of {@link #text}. */
    public static Design parse(String text) {
        Map<String, String> parts = new HashMap<>();
        split(text, " ").forEach(part -> parts.put(part.replaceFirst(":.*", ""), part.replaceFirst("^[^:]*:", "")));
        UnaryOperator<String> part = key -> parts.getOrDefault(key, "");
        try {
            List<String> samples = split(part.apply("samples"), ";");
            List<String> missing = split(part.apply("missing"), ";");
            return new Design(
                    IntStream.range(0, samples.size())
                            .mapToObj(g -> {
                                List<String> words = split(samples.get(g), "[:/]");
                                return new Group(
                                        words.get(0),
                                        Integer.parseInt(words.get(1)),
                                        Integer.parseInt(words.get(2)),
                                        numbers(missing.get(g), Long::valueOf));
                            })
                            .toList(),
                    Boolean.parseBoolean(part.apply("folded")),
                    Integer.parseInt(part.apply("ploidy")),
                    parts.containsKey("snps")
                            ? Extent.ofSnps(Long.parseLong(part.apply("snps")))
                            : Extent.ofLoci(
                                    Integer.parseInt(part.apply("loci")),
                                    Double.parseDouble(part.apply("length")),
                                    Double.parseDouble(part.apply("usable")),
                                    Boolean.parseBoolean(part.apply("located"))),
                    new FrequencyFilter(
                            Integer.parseInt(part.apply("min_count")),
                            Double.parseDouble(part.apply("min_frequency")),
                            numbers(part.apply("masked"), Integer::valueOf)));
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new InputException(
                    "sampling is set from the observed data, and this is not such a value. Leave it out, and use the keys of [demes].",
                    e);
        }
    }

    private static List<String> split(String text, String separator) {
        return List.of(text.split(separator, -1));
    }

    private static <T> List<T> numbers(String text, Function<String, T> reader) {
        return text.isEmpty()
                ? List.of()
                : split(text, ",").stream().map(reader).toList();
    }
}
