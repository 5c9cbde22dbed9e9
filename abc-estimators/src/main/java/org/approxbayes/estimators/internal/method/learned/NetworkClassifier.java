package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.estimators.internal.numerics.coding.StatisticCoding;
import org.approxbayes.estimators.internal.numerics.neural.LinearPart;
import org.approxbayes.estimators.internal.numerics.neural.Loss;
import org.approxbayes.estimators.internal.numerics.neural.TrainedNetwork;
import org.approxbayes.estimators.internal.numerics.neural.TrainingPlan;
import org.approxbayes.estimators.internal.numerics.neural.Wiring;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** Model choice by the mean probabilities of several networks. Each is checked on a fold of the rows that it does not learn from. */
public final class NetworkClassifier implements Classifier {
    /** Each network then learns from three quarters of the rows. */
    private static final int FOLDS = 4;

    private static final int STEPS = 2500;

    @Override
    public String name() {
        return "learned";
    }

    @Override
    public String description() {
        return "networks learn the probability of each model from the whole table";
    }

    @Override
    public Reach reach() {
        return Reach.TABLE;
    }

    /** The rows come in random order. */
    @Override
    public Fit fit(Neighbourhood rows, int size, int threads) {
        int total = rows.weights().length;
        if (total < FOLDS) {
            throw new InputException("\"" + name() + "\" needs at least " + FOLDS + " rows to learn from, and has "
                    + total + ". Simulate more, or use --method rejection.");
        }
        Workers workers = new Workers(threads);
        int[] used = Vectors.shuffled(Vectors.spaced(total, Networks.MOST_ROWS), rows.random());
        double[][] labels = Vectors.gather(rows.responses(), used);
        double[] weights = Vectors.shifted(Vectors.shares(Vectors.gather(rows.weights(), used)), 0, used.length);
        double[][] all = Vectors.gather(rows.statistics(), used);
        int[] kept = Inputs.notIdle(labels, all, workers);
        StatisticCoding coding = new StatisticCoding(Vectors.pick(all, kept), weights, workers);
        UnaryOperator<double[][]> coded =
                columns -> coding.cells(Vectors.pick(columns, kept)).centres();
        double[][] inputs = coded.apply(all);
        float[] biases = new float[labels.length];
        for (int m = 0; m < biases.length; m++) {
            biases[m] = (float) Math.log(Math.max(Vectors.mean(labels[m], weights), 1.0 / total));
        }
        long seed = rows.random().nextLong();
        List<TrainingPlan> plans = IntStream.range(0, FOLDS)
                .mapToObj(fold -> TrainingPlan.fold(used.length, fold, FOLDS, STEPS, seed, steps -> {}))
                .toList();
        List<TrainedNetwork> members = workers.map(
                FOLDS,
                fold -> TrainedNetwork.train(
                        Wiring.dense(kept.length, labels.length, true),
                        biases,
                        LinearPart.joined(inputs, labels, new double[][] {weights}),
                        new CrossEntropy(kept.length),
                        plans.get(fold)));
        double[][] heldOut = new double[total][0];
        workers.forEach(FOLDS, fold -> {
            int[] held = plans.get(fold).checking();
            double[][] logits = members.get(fold).outputs(Vectors.gather(inputs, held));
            IntStream.range(0, held.length)
                    .forEach(i -> heldOut[used[held[i]]] = Vectors.shares(Ensembles.weights(Vectors.row(logits, i))));
        });
        return new Fit() {
            private double[][] byMember(double[] statistics) {
                double[][] point = coded.apply(Vectors.transpose(new double[][] {statistics}));
                return members.stream()
                        .map(member -> Vectors.shares(Ensembles.weights(Vectors.row(member.outputs(point), 0))))
                        .toArray(double[][]::new);
            }

            @Override
            public double[] probabilities(double[] statistics) {
                return Ensembles.mean(byMember(statistics));
            }

            /** Each network lacks one fold, so this is the jackknife. It also counts their own noise in full. */
            @Override
            public double[] errors(double[] statistics) {
                return Arrays.stream(Vectors.transpose(byMember(statistics)))
                        .mapToDouble(own -> Vectors.sd(own) * Math.sqrt(FOLDS - 1))
                        .toArray();
            }

            @Override
            public double[][] heldOutProbabilities() {
                return heldOut;
            }

            @Override
            public int[] heldOutChoices() {
                return Arrays.stream(heldOut)
                        .mapToInt(own -> own.length == 0 ? -1 : Vectors.argmax(own))
                        .toArray();
            }
        };
    }

    /** The columns from {@code first} on are one indicator for each model, and then the row's weight. */
    private record CrossEntropy(int first) implements Loss {
        private static double[] logProbabilities(float[][] outputs, int point) {
            double[] logits = new double[outputs.length];
            Arrays.setAll(logits, m -> outputs[m][point]);
            return Vectors.shifted(logits, Vectors.logSumExp(logits), 1);
        }

        @Override
        public double sum(float[][] columns, float[][] outputs, int n) {
            double sum = 0;
            for (int i = 0; i < n; i++) {
                double[] logs = logProbabilities(outputs, i);
                for (int m = 0; m < logs.length; m++) {
                    sum -= columns[first + logs.length][i] * columns[first + m][i] * logs[m];
                }
            }
            return sum;
        }

        @Override
        public void differentiate(float[][] columns, float[][] outputs, float[][] errors, int n) {
            for (int i = 0; i < n; i++) {
                double[] logs = logProbabilities(outputs, i);
                for (int m = 0; m < logs.length; m++) {
                    errors[m][i] = (float) (columns[first + logs.length][i]
                            * (Math.exp(Math.max(-30, logs[m])) - columns[first + m][i]));
                }
            }
        }
    }
}
