package org.approxbayes.core.internal.simulation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.RowBuffer;
import org.approxbayes.tables.internal.table.Provenance;
import org.jspecify.annotations.Nullable;

/** Makes sure that stored rows are those that this run would simulate, where their provenance cannot. */
final class StoredRows {
    /** Rows whose draw from the prior is repeated. Another sampler or prior changes nearly all. */
    private static final int REDRAWN = 200;

    /** Rows that are simulated again. A difference that shows in a tenth of the rows is then missed once in 30 times. */
    private static final int REPEATED = 32;

    /** Another processor may round exp and log otherwise. */
    private static final double ROUNDING = 1e-9;

    private final SimulationPlan plan;

    private int toRepeat;

    /** If {@code doubtful}, the simulator may not be the one that made the rows. */
    StoredRows(SimulationPlan plan, boolean doubtful) {
        this.plan = plan;
        this.toRepeat = doubtful ? REPEATED : 0;
    }

    /** A stored table's provenance, if it may be the {@code wanted} one but is not the same. See {@link Provenance#mayBe}. */
    static Optional<Provenance> doubtful(Optional<Provenance> stored, Provenance wanted) {
        return stored.filter(own -> own.mayBe(wanted) && own.difference(wanted).isPresent());
    }

    /** Of the next {@code count} positions. Without {@code parameters}, the rows are to come from the prior. */
    void verify(GrowingTable table, int start, int count, double @Nullable [][] parameters) {
        RowBuffer buffer = table.buffer();
        for (int i = 0; parameters != null && i < count; i++) {
            for (int j = 0; j < parameters[i].length && buffer.has(start + i); j++) {
                if (buffer.columns[j][start + i] != parameters[i][j]) {
                    throw refusal(
                            table,
                            start + i,
                            "is not the one that the sampler \""
                                    + plan.sampler().name()
                                    + "\" asks for, so the table cannot be resumed by this sampler, version or machine");
                }
            }
        }
        int[] sound = Vectors.where(count, i -> buffer.hasData(start + i));
        if (parameters == null) {
            // A row that followed a discard was not its stream's first draw.
            int[] first = Arrays.stream(sound)
                    .filter(i -> buffer.discards[start + i] == 0)
                    .toArray();
            for (int i : Vectors.gather(first, Vectors.spaced(first.length, REDRAWN))) {
                if (!agrees(
                        buffer,
                        start + i,
                        plan.simulator()
                                .prior()
                                .sample(new RandomStream(
                                        plan.seed(), table.numbers().at(start + i))))) {
                    throw refusal(
                            table,
                            start + i,
                            "is not the prior's draw, so another sampler or another version of the prior made the table");
                }
            }
        }
        int[] repeated = toRepeat == 0 ? new int[0] : Vectors.gather(sound, Vectors.spaced(sound.length, toRepeat));
        toRepeat -= repeated.length;
        for (int i : repeated) {
            if (!agrees(
                    buffer,
                    start + i,
                    plan.simulator()
                            .simulate(
                                    plan.seed(),
                                    table.numbers().at(start + i),
                                    parameters == null ? null : parameters[i],
                                    (draw, discards) -> {})
                            .values())) {
                throw refusal(
                        table, start + i, "is not what the model gives now, so the table holds other simulations");
            }
        }
    }

    private static boolean agrees(RowBuffer buffer, int position, double[] values) {
        return IntStream.range(0, values.length).allMatch(j -> {
            double stored = buffer.columns[j][position];
            return Double.compare(stored, values[j]) == 0
                    || Math.abs(stored - values[j]) <= ROUNDING * Math.abs(stored);
        });
    }

    private static InputException refusal(GrowingTable table, int position, String fault) {
        return new InputException(table.file().map(file -> file + ": ").orElse("") + "stored row "
                + table.numbers().at(position) + " " + fault + ". Use it with abc infer, or choose another --out.");
    }
}
