package org.approxbayes.estimators.internal.numerics.neural;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * What one network learns from, and for how long.
 *
 * @param training the rows that give the gradients
 * @param checking the rows that say which state to keep, and when to stop
 * @param progress hears of each further number of steps; they add up to {@code steps} even if training stops early
 */
public record TrainingPlan(int[] training, int[] checking, int steps, long seed, IntConsumer progress) {
    /** Rows 0 to {@code rows}, which are in random order, of which the block {@code fold} of {@code folds} checks. */
    public static TrainingPlan fold(int rows, int fold, int folds, int steps, long seed, IntConsumer progress) {
        IntPredicate checks = i -> (long) i * folds / rows == fold % folds;
        return new TrainingPlan(
                Vectors.where(rows, checks.negate()),
                Vectors.where(rows, checks),
                steps,
                RandomStream.mix(seed + fold),
                progress);
    }
}
