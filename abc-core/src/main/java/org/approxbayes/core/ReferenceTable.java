package org.approxbayes.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Provenance;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.table.Target;
import org.jspecify.annotations.Nullable;

/** Simulations in memory: parameters and statistics, by column. It is immutable. */
public final class ReferenceTable {
    private final Dataset data;

    ReferenceTable(Dataset data) {
        this.data = data;
    }

    /** Starts a table from arrays. */
    public static Builder builder() {
        return new Builder();
    }

    Dataset data() {
        return data;
    }

    /** The number of usable rows. */
    public int rows() {
        return data.table().rows();
    }

    /** The names of the parameters, and of the latent and derived quantities. */
    public List<String> quantities() {
        return data.table().targetNames();
    }

    /** The names of the statistics. */
    public List<String> statistics() {
        return data.table().statistics();
    }

    /** A copy of a quantity's or a statistic's values. */
    public double[] column(String name) {
        int index = Names.require(
                Stream.concat(quantities().stream(), statistics().stream()).toList(), name, "column");
        return (index < quantities().size()
                        ? data.table().targetValues()[index]
                        : data.table().columns()[index - quantities().size()])
                .clone();
    }

    /** The importance weight of each row; all 1 for a table drawn from the prior. */
    public double[] weights() {
        return data.table().weights(Vectors.range(rows()));
    }

    /** What was left out of the table, and why. */
    public List<Warning> warnings() {
        return data.warnings();
    }

    /** Collects columns of equal length, and copies them. Rows with NaN or infinity are left out with a warning. */
    public static final class Builder {
        private final Map<String, double[]> parameters = new LinkedHashMap<>();
        private final Map<String, double[]> statistics = new LinkedHashMap<>();
        private final List<Quantity> declared = new ArrayList<>();
        private double @Nullable [] weights;
        private @Nullable List<String> models;
        private int rows = -1;

        private Builder() {}

        /** Adds a parameter whose support is taken to be its range. */
        public Builder parameter(String name, double[] values) {
            return add(parameters, name, values);
        }

        /** Adds a parameter whose prior has a known support. */
        public Builder parameter(String name, Support support, double[] values) {
            declared.add(new Quantity(name, support));
            return parameter(name, values);
        }

        /** Adds a statistic. */
        public Builder statistic(String name, double[] values) {
            return add(statistics, name, values);
        }

        /** Sets importance weights: the prior's density over that from which each row was drawn. */
        public Builder weights(double[] values) {
            checkLength("the weights", values.length);
            weights = values.clone();
            return this;
        }

        /** Names the model of each row, for {@link Analysis#choose}. */
        public Builder models(List<String> labels) {
            checkLength("the models", labels.size());
            models = List.copyOf(labels);
            return this;
        }

        private Builder add(Map<String, double[]> columns, String name, double[] values) {
            checkLength(name, values.length);
            if (columns.put(name, values.clone()) != null) {
                throw new InputException("\"" + name + "\" was added twice. Give each column its own name.");
            }
            return this;
        }

        private void checkLength(String name, int length) {
            if (rows >= 0 && length != rows) {
                throw new InputException("there are " + length + " values for " + name + " but " + rows
                        + " in the earlier columns. Give one for each row.");
            }
            rows = length;
        }

        /** The table. */
        public ReferenceTable build() {
            RawColumns raw = new RawColumns(
                    List.copyOf(parameters.keySet()),
                    List.copyOf(statistics.keySet()),
                    Stream.concat(parameters.values().stream(), statistics.values().stream())
                            .toArray(double[][]::new));
            raw.schema(new StoredSchema(
                    declared,
                    Collections.nCopies(declared.size(), Target.Role.PARAMETER),
                    List.of(),
                    Provenance.NONE,
                    -1));
            if (weights != null) {
                raw.weights(weights);
            }
            if (models != null) {
                List<String> names = models.stream().distinct().sorted().toList();
                raw.labels(
                        names,
                        models.stream()
                                .mapToInt(label -> Collections.binarySearch(names, label))
                                .toArray());
            }
            return new ReferenceTable(raw.toDataset(Origin.MEMORY));
        }
    }
}
