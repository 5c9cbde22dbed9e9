package org.approxbayes.epi.internal;

import java.util.function.ToDoubleFunction;
import org.approxbayes.api.Statistic;
import org.approxbayes.epi.Clusters;

/** The statistics of genotype clusters. */
public abstract class ClusterStatistic implements Statistic<Clusters> {
    private final String name;
    private final String description;
    private final ToDoubleFunction<Clusters> function;

    ClusterStatistic(String name, String description, ToDoubleFunction<Clusters> function) {
        this.name = name;
        this.description = description;
        this.function = function;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Class<Clusters> dataType() {
        return Clusters.class;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public double[] compute(Clusters data) {
        return new double[] {function.applyAsDouble(data)};
    }

    public static final class Genotypes extends ClusterStatistic {
        public Genotypes() {
            super("G", "number of distinct genotypes", Clusters::genotypes);
        }
    }

    public static final class Homozygosity extends ClusterStatistic {
        public Homozygosity() {
            super("H", "sum of squared genotype frequencies", Clusters::homozygosity);
        }
    }
}
