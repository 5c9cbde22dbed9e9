package org.approxbayes.core.internal.simulation;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.support.internal.Names;

/** Stops a run early if the model never gives data. Once one row has data, it has nothing more to do. */
final class EarlyStop {
    /** A model that works even one time in 20 fails this often at the start in under 1% of runs. */
    private static final int MAX_FAILURES = 100;
    /** A slow model is given up after fewer tries, once it has had this long. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** The same for a slow model, for which waiting costs more than a second try. */
    private static final int FEW_FAILURES = 10;
    /** Discards are ordinary, so a slow model gets far more of them. */
    private static final int FEW_DISCARDS = 500;

    private final Simulator<?> simulator;
    private final long start = System.nanoTime();
    private final AtomicInteger failures = new AtomicInteger();
    private final AtomicLong discards = new AtomicLong();
    private volatile String firstFailure = "";
    private volatile boolean succeeded;

    EarlyStop(Simulator<?> simulator, boolean succeeded) {
        this.simulator = simulator;
        this.succeeded = succeeded;
    }

    boolean succeeded() {
        return succeeded;
    }

    void success() {
        if (!succeeded) {
            succeeded = true;
        }
    }

    void failure(int row, Supplier<String> parameters, String reason) {
        if (succeeded) {
            return;
        }
        if (firstFailure.isEmpty()) {
            firstFailure =
                    "Row " + row + " (" + Names.line(parameters.get(), 200) + "): " + reason.replaceFirst("\\.$", "");
        }
        int count = failures.incrementAndGet();
        if (count >= MAX_FAILURES || (count >= FEW_FAILURES && outOfTime())) {
            throw noData();
        }
    }

    void discard() {
        if (!succeeded && discards.incrementAndGet() >= FEW_DISCARDS && outOfTime()) {
            throw noData();
        }
    }

    private boolean outOfTime() {
        return System.nanoTime() - start > PATIENCE.toNanos();
    }

    InputException noData() {
        return firstFailure.isEmpty()
                ? simulator.alwaysDiscards(discards.get())
                : new InputException(
                        "model \"" + simulator.model().name() + "\" failed in each of its first " + failures.get()
                                + " simulations. " + firstFailure + ". Mend the model, its prior or its settings.");
    }
}
