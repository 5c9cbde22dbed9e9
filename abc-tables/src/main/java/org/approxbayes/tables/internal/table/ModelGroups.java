package org.approxbayes.tables.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/**
 * Which models are compared as one, and which not at all. A model that is in no group stays as it is.
 *
 * @param groups each group's models, by its name
 */
public record ModelGroups(Map<String, List<String>> groups, List<String> leftOut) {
    /** The models of a group get equal shares of its prior weight, whatever their numbers of rows. */
    public Dataset apply(Dataset data) {
        Table table = data.table();
        int[] labels = table.labels();
        if (labels == null || (groups.isEmpty() && leftOut.isEmpty())) {
            return data;
        }
        List<String> becomes = becomes(table.models());
        List<String> models = becomes.stream()
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .toList();
        int[] group = becomes.stream().mapToInt(models::indexOf).toArray();
        double[] masses = table.modelMasses();
        long[] counts = table.modelCounts();
        double[] usable = new double[models.size()];
        double[] heaviest = new double[models.size()];
        // What one simulation counts for is 1 over the number that were tried.
        double[] shares = new double[group.length];
        for (int m : Vectors.where(group.length, each -> group[each] >= 0)) {
            usable[group[m]] += data.usable()[m] / Collections.frequency(becomes, becomes.get(m));
            shares[m] = masses[m] > 0 ? data.usable()[m] / masses[m] : 0;
            heaviest[group[m]] = Math.max(heaviest[group[m]], shares[m]);
        }
        int[] rows = Vectors.where(labels.length, row -> group[labels[row]] >= 0);
        if (rows.length == 0) {
            throw new InputException("every model is left out. Keep at least two.");
        }
        double[] weights = Arrays.stream(rows)
                .mapToDouble(row -> table.weight(row) * shares[labels[row]] / heaviest[group[labels[row]]])
                .toArray();
        Table kept = table.subset(rows);
        Table grouped = new Table(
                kept.targets(),
                kept.statistics(),
                kept.columns(),
                Vectors.min(weights) == 1 ? null : weights,
                kept.numbers(),
                models,
                Arrays.stream(rows).map(row -> group[labels[row]]).toArray());
        long[] groupCounts = new long[models.size()];
        double[] groupMasses = new double[models.size()];
        double gone = 0;
        for (int m = 0; m < group.length; m++) {
            if (group[m] >= 0) {
                groupCounts[group[m]] += counts[m];
                groupMasses[group[m]] += masses[m] * shares[m] / heaviest[group[m]];
            } else if (counts[m] > 0) {
                gone += counts[m] / data.usable()[m];
            }
        }
        // An excerpt has no row of a model that is left out, so its positions stay as they are.
        Excerpt excerpt = table.excerpt();
        Table whole = excerpt == null ? grouped : grouped.with(excerpt.regrouped(groupCounts, groupMasses));
        return data.with(whole, whole.fair())
                .with(Math.max(whole.wholeRows(), data.simulations() - Math.round(gone)), usable);
    }

    /** Each model's group or own name; "" if it is left out. */
    private List<String> becomes(List<String> models) {
        List<String> becomes = new ArrayList<>(models);
        Set<Integer> placed = new HashSet<>();
        BiConsumer<String, List<String>> place = (group, members) -> members.forEach(member -> {
            int m = Names.require(models, member, "model");
            if (!placed.add(m)) {
                throw new InputException("the model \"" + member
                        + "\" is named twice among the groups and those left out. Name it once.");
            }
            becomes.set(m, group);
        });
        groups.forEach(place);
        place.accept("", leftOut);
        for (String group : groups.keySet()) {
            if (models.contains(group) && !placed.contains(models.indexOf(group))) {
                throw new InputException(
                        "the group \"" + group + "\" has the name of a model that is not in it. Rename the group.");
            }
        }
        return becomes;
    }
}
