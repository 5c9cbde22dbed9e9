package org.approxbayes.estimators.internal.numerics.regression;

import java.util.List;
import java.util.Optional;
import org.approxbayes.api.Adjustment;
import org.approxbayes.support.internal.Vectors;

/** A {@link LocalModel} for each mode of the posterior. A mode with too few rows for the adjustment is left as it is. */
public final class ModalModel {
    private final List<int[]> parts;
    private final List<Optional<LocalModel>> models;
    private final int size;
    private final int responses;

    /** {@code parts} holds, for each mode, the positions of its rows. */
    public ModalModel(WindowRows rows, List<int[]> parts, Adjustment adjustment, boolean heteroscedastic) {
        this.parts = parts;
        this.size = rows.size();
        this.responses = rows.responses().length;
        long needed = 3L * Math.max(adjustment.coefficients(rows.statistics().length), rows.statistics().length + 1);
        this.models = parts.size() == 1
                ? List.of(Optional.of(new LocalModel(rows, adjustment, heteroscedastic)))
                : parts.stream()
                        .map(rows::subset)
                        .map(part -> Vectors.effectiveSize(part.weights()) < needed
                                ? Optional.<LocalModel>empty()
                                : Optional.of(new LocalModel(part, adjustment, heteroscedastic)))
                        .toList();
    }

    /** Moves any rows, split into the same modes. */
    public LocalModel.Moved move(WindowRows rows, List<int[]> split) {
        if (models.size() == 1) {
            return models.get(0).orElseThrow().move(rows.statistics(), rows.responses());
        }
        LocalModel.Moved all = new LocalModel.Moved(
                Vectors.gather(rows.responses(), Vectors.range(rows.size())),
                new double[responses][rows.size()],
                new double[responses][rows.size()]);
        for (int p = 0; p < models.size(); p++) {
            int[] positions = split.get(p);
            if (models.get(p).isEmpty() || positions.length == 0) {
                continue;
            }
            WindowRows part = rows.subset(positions);
            LocalModel.Moved moved = models.get(p).get().move(part.statistics(), part.responses());
            for (int q = 0; q < responses; q++) {
                Vectors.scatter(moved.values()[q], positions, all.values()[q]);
                Vectors.scatter(moved.residuals()[q], positions, all.residuals()[q]);
                Vectors.scatter(moved.logStretch()[q], positions, all.logStretch()[q]);
            }
        }
        return all;
    }

    /** Each response's fitted value at the observation; NaN if there are several modes. */
    public double[] centres() {
        return models.size() == 1 ? models.get(0).orElseThrow().centres() : Vectors.filled(responses, Double.NaN);
    }

    /** See {@link LocalModel#tilt}. */
    public double[] tilt() {
        double[] tilt = new double[size];
        for (int p = 0; p < models.size(); p++) {
            int[] positions = parts.get(p);
            models.get(p)
                    .ifPresent(model -> Vectors.scatter(
                            Vectors.shifted(model.tilt(), 0, 1 / Math.sqrt(models.size())), positions, tilt));
        }
        return tilt;
    }
}
