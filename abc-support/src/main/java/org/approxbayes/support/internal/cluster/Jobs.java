package org.approxbayes.support.internal.cluster;

import java.io.Serializable;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.approxbayes.api.Batch;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Abort;
import org.jspecify.annotations.Nullable;

/**
 * Work on files that every machine of a cluster sees, in the form of a batch, so that any backend can run it. Each job does a part
 * where it runs, and sends back only a summary.
 */
public abstract class Jobs implements Batch {
    /** What a parcel sends back: one of the two, or neither if its machine does not see the files. */
    public record Answer(
            int from,
            int to,
            @Nullable Serializable summary,
            @Nullable String error) implements Serializable {
        /** {@code work} gives null if it does not see the files. */
        public static byte[] of(int from, int to, Supplier<@Nullable Serializable> work) {
            try {
                return Packed.of(new Answer(from, to, work.get(), null));
            } catch (InputException e) {
                return Packed.of(new Answer(from, to, null, e.getMessage()));
            }
        }
    }

    private final int threads;
    private final @Nullable String master;

    protected Jobs(int threads, @Nullable String master) {
        this.threads = threads;
        this.master = master;
    }

    /** Takes in the summary of some jobs; null if their machine does not see the files. */
    protected abstract void accept(int from, int to, @Nullable Serializable summary);

    @Override
    public final void accept(byte[] result) {
        Answer answer = Packed.open(result, Answer.class);
        if (answer.error() != null) {
            throw new InputException("on the cluster: " + answer.error());
        }
        accept(answer.from(), answer.to(), answer.summary());
    }

    @Override
    public final void fail(int index, String reason) {
        throw new Abort("the backend gave up on a shard (" + reason + "). Repeat the command to resume.", null);
    }

    @Override
    public final int threads() {
        return threads;
    }

    /** A job holds many simulations, each of which has the user's limit. */
    @Override
    public final Duration timeLimit() {
        return Duration.ZERO;
    }

    @Override
    public final Optional<String> master() {
        return Optional.ofNullable(master);
    }
}
