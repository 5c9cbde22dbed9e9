package org.approxbayes.core.internal.input;

import java.util.List;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/**
 * A table that has been read or simulated, with the observations to compare it with.
 *
 * @param simulator null unless the table is this run's simulation of one model
 */
public record Input(
        String subject,
        Dataset data,
        List<Observation> observations,
        @Nullable Simulator<?> simulator,
        Constraint constraint) {}
