package org.approxbayes.bench.internal.study;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.approxbayes.support.internal.Vectors;

/** One figure over replicates. */
public record Spread(double[] values) {
    public static <T> Spread of(List<T> replicates, ToDoubleFunction<T> figure) {
        return new Spread(replicates.stream().mapToDouble(figure).toArray());
    }

    public double mean() {
        return Vectors.mean(values);
    }

    public double median() {
        return Vectors.median(values.clone());
    }

    public double sd() {
        return values.length < 2 || Double.isNaN(mean())
                ? Double.NaN
                : Vectors.sd(values) * Math.sqrt(values.length / (values.length - 1.0));
    }

    /** Of the mean. */
    public double error() {
        return sd() / Math.sqrt(values.length);
    }
}
