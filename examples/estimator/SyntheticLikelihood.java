import java.util.*;
import java.util.stream.*;
import org.approxbayes.api.*;

/** Each statistic is normal, with a mean that is cubic in the quantities and linear in the statistics before it. */
public final class SyntheticLikelihood implements PosteriorEstimator {
    public String name() {
        return "synthetic";
    }

    public Fit fit(TrainingSet table) {
        double[][] terms = Basis.polynomial(3).terms(table.values());
        double[][] s = table.columns();
        double[] ones = Arrays.stream(s[0]).map(x -> 1).toArray();
        Regression[] means = new Regression[s.length];
        Arrays.setAll(means, j -> table.leastSquares(given(terms, s, j), new double[][] {s[j]}, ones));
        double[] variances = new double[s.length];
        Arrays.setAll(variances, j -> squares(means[j], terms, s, j).sum() / ones.length);
        return observed -> {
            double[][] at = new double[s.length][ones.length];
            double[] logs = new double[ones.length];
            for (int j : IntStream.range(0, s.length).toArray()) {
                Arrays.fill(at[j], observed[j]);
                double[] squares = squares(means[j], terms, at, j).toArray();
                Arrays.setAll(logs, i -> logs[i] - squares[i] / (2 * variances[j]));
            }
            return JointSample.reweighted(table, logs);
        };
    }

    private static double[][] given(double[][] terms, double[][] s, int j) {
        return Stream.concat(Stream.of(terms), Arrays.stream(s, 0, j)).toArray(double[][]::new);
    }

    private static DoubleStream squares(Regression mean, double[][] terms, double[][] s, int j) {
        double[] fitted = mean.predict(given(terms, s, j))[0];
        return IntStream.range(0, fitted.length).mapToDouble(i -> Math.pow(s[j][i] - fitted[i], 2));
    }
}
