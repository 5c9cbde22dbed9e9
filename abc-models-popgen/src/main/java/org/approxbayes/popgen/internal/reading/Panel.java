package org.approxbayes.popgen.internal.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.Remark;

/** The individuals that are used, by population. They are numbered through the populations in turn. */
final class Panel {
    final List<SampleKey> keys;
    /** The number of each of the file's samples, or -1. */
    final int[] slots;
    /** Each population's first number, and then the count of all. */
    final int[] starts;

    final List<Remark> remarks;

    /** The population of each of the file's samples, or -1. */
    private final int[] groups;

    private Panel(List<SampleKey> keys, int[] groups, List<Remark> remarks) {
        this.keys = keys;
        this.groups = groups;
        this.remarks = remarks;
        slots = new int[groups.length];
        Arrays.fill(slots, -1);
        starts = new int[keys.size() + 1];
        for (int g = 0; g < keys.size(); g++) {
            starts[g + 1] = starts[g];
            for (int s = 0; s < groups.length; s++) {
                if (groups[s] == g) {
                    slots[s] = starts[g + 1]++;
                }
            }
        }
    }

    /** For a file whose populations follow each other, with these sizes. */
    static Panel inTurn(int[] sizes, DataKeys keys) {
        return new Panel(
                keys.inOrder(sizes.length, "List them in order under samples."),
                IntStream.range(0, sizes.length)
                        .flatMap(g -> IntStream.range(0, sizes[g]).map(unused -> g))
                        .toArray(),
                keys.withoutMap());
    }

    static Panel of(List<String> samples, DataKeys keys, DataFile file) {
        PopulationMap map = keys.map;
        if (map == null) {
            return new Panel(
                    keys.inOrder(1, "Say which sample is in which, as populations = \"populations.txt\"."),
                    new int[samples.size()],
                    List.of());
        }
        Set<String> known = Set.copyOf(samples);
        List<String> named = map.samples().stream()
                .filter(known::contains)
                .flatMap(sample -> map.of(sample).stream())
                .distinct()
                .toList();
        if (named.isEmpty()) {
            throw file.error(
                    0,
                    "none of its samples (" + Wording.some(samples) + ") is in the population map, which has "
                            + Wording.some(map.samples()) + ". Correct the names.");
        }
        List<SampleKey> chosen = keys.among(named);
        List<String> names = chosen.stream().map(SampleKey::name).toList();
        List<Remark> remarks = new ArrayList<>();
        say(
                remarks,
                "unmapped-samples",
                samples.stream().filter(sample -> map.of(sample).isEmpty()),
                "of the data's samples, which the population map lacks",
                " Add them to it, with any population that is not under samples if they are to stay out.");
        say(
                remarks,
                "",
                samples.stream()
                        .filter(sample -> map.of(sample)
                                .filter(name -> !names.contains(name))
                                .isPresent()),
                "of the data's samples, whose populations are not under samples",
                "");
        say(
                remarks,
                "",
                map.samples().stream().filter(sample -> !known.contains(sample)),
                "of the population map's samples, which the data lack",
                "");
        return new Panel(
                chosen,
                samples.stream()
                        .mapToInt(sample -> map.of(sample).map(names::indexOf).orElse(-1))
                        .toArray(),
                remarks);
    }

    private static void say(List<Remark> remarks, String code, Stream<String> samples, String why, String remedy) {
        List<String> names = samples.toList();
        if (!names.isEmpty()) {
            remarks.add(new Remark(
                    code,
                    "Left out " + Wording.number(names.size()) + " " + why + ": " + Wording.some(names) + "."
                            + remedy));
        }
    }

    /** Without those individuals, given by their numbers, that have no call at all. */
    Panel without(IntPredicate uncalled, List<String> samples) {
        IntPredicate dropped = s -> slots[s] >= 0 && uncalled.test(slots[s]);
        List<Remark> more = new ArrayList<>(remarks);
        say(
                more,
                "",
                IntStream.range(0, slots.length).filter(dropped).mapToObj(samples::get),
                "of the data's samples, which have no call",
                "");
        return new Panel(
                keys,
                IntStream.range(0, slots.length)
                        .map(s -> dropped.test(s) ? -1 : groups[s])
                        .toArray(),
                more);
    }

    int individuals() {
        return starts[keys.size()];
    }

    /** Of values by individual, the sum in each population. */
    void sum(int[] values, int[] sums) {
        for (int g = 0; g < sums.length; g++) {
            sums[g] = 0;
            for (int i = starts[g]; i < starts[g + 1]; i++) {
                sums[g] += values[i];
            }
        }
    }
}
