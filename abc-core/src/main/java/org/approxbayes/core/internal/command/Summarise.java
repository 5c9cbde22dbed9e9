package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.input.ModelPreparer;
import org.approxbayes.core.internal.input.ObservedFile;
import org.approxbayes.core.internal.input.PreparedModel;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.stage.ProgressListener;

/** The stats command: an observation's statistics, without any simulation. */
public final class Summarise {
    private final Request request;
    private final ModelPreparer models;
    private final ObservedFile observedFile;
    private final ProgressListener listener;

    @Inject
    Summarise(Request request, ModelPreparer models, ObservedFile observedFile, ProgressListener listener) {
        this.request = request;
        this.models = models;
        this.observedFile = observedFile;
        this.listener = listener;
    }

    public List<Map<String, Double>> run() {
        Results.requireObservation(request);
        if (!request.simulates()) {
            throw new InputException("statistics are computed by a model, but this run reads a table. Name a model.");
        }
        PreparedModel model = models.prepareToShow();
        Simulate.tell(listener, observedFile.warnings());
        return model.observations().stream()
                .map(observation -> Collections.unmodifiableMap(observation.values()))
                .toList();
    }
}
