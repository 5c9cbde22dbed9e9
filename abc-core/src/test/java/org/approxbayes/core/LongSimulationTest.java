package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.inject.Module;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Batch;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Prior;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.tables.internal.scan.Room;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A table that is simulated a stretch at a time, or as shards, has the rows of one that is held whole. */
class LongSimulationTest {
    /** Over three stretches. */
    private static final int ROWS = 100_000;

    private static final Model<double[]> MODEL =
            new Fixtures.Toy(Prior.of("mu", Distribution.normal(0, 1)), List.of("x"), (p, random) -> {
                if (p.row() % 20_001 == 7) {
                    throw new IllegalStateException("broken");
                }
                return random.nextInt(9) == 0
                        ? Outcome.discarded()
                        : Fixtures.data(p.get("mu") + random.nextGaussian());
            });

    private static final Abc SMALL =
            Abc.create(binder -> binder.bind(Room.class).toInstance(new Room(6_000_000)));

    @TempDir
    Path folder;

    private Path simulate(Abc abc, int rows, String name) {
        abc.model(MODEL).simulations(rows).simulateTo(folder.resolve(name));
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrow", "csv"})
    void theFilesAreTheSameWhicheverWayEachPartWasMade(String kind) {
        Path whole = simulate(Abc.create(), ROWS, "whole." + kind);
        assertThat(simulate(SMALL, ROWS, "long." + kind)).hasSameBinaryContentAs(whole);
        assertThat(folder.resolve("long.failures.txt")).hasSameTextualContentAs(folder.resolve("whole.failures.txt"));
        simulate(Abc.create(), 40_000, "grown." + kind);
        assertThat(simulate(SMALL, ROWS, "grown." + kind)).hasSameBinaryContentAs(whole);
        assertThat(simulate(SMALL, 50, "grown." + kind)).hasSameBinaryContentAs(whole);
        assertThatThrownBy(() -> SMALL.model(MODEL).seed(2).simulations(ROWS).simulateTo(whole))
                .hasMessageContaining("other simulations");
    }

    /** Stops a run, as an interruption does, once it has simulated so many rows. */
    private static Module stopping(int after) {
        AtomicInteger done = new AtomicInteger();
        Backend backend = new Backend() {
            @Override
            public String name() {
                return "backwards";
            }

            @Override
            public void run(Batch batch) {
                for (int i = batch.size() - 1; i >= 0; i--) {
                    if (done.incrementAndGet() > after) {
                        throw new InputException("stopped");
                    }
                    batch.simulate(i);
                }
            }
        };
        return binder -> binder.bind(Backend.class).toInstance(backend);
    }

    @Test
    void eitherWayGoesOnFromTheOthersJournal() {
        Module small = binder -> binder.bind(Room.class).toInstance(new Room(6_000_000));
        assertThatThrownBy(() -> simulate(Abc.create(small, stopping(40_000)), ROWS, "t.arrow"))
                .hasMessage("stopped");
        assertThatThrownBy(() -> simulate(Abc.create(stopping(20_000)), ROWS, "t.arrow"))
                .hasMessage("stopped");
        assertThat(simulate(Abc.create(small, stopping(40_000)), ROWS, "t.arrow"))
                .hasSameBinaryContentAs(simulate(Abc.create(), ROWS, "whole.arrow"));
        assertThat(folder.resolve("t.arrow.partial")).doesNotExist();
    }

    private static JsonObject result(Analysis analysis) {
        return JsonParser.parseString(analysis.observed(Map.of("x", 1))
                        .selfCheck(false)
                        .estimator(Fixtures.FIXED.accept(500))
                        .run()
                        .toJson())
                .getAsJsonObject();
    }

    @Test
    void aRunAndAFolderOfShardsGiveTheResultFromMemory() throws IOException {
        JsonObject memory = result(Abc.create().model(MODEL).simulations(ROWS));
        simulate(SMALL, ROWS + 999, "out/table.arrow");
        JsonObject run = result(SMALL.model(MODEL).simulations(ROWS).out(folder.resolve("out")));
        assertThat(run.has("rows_held")).isTrue();
        Stream.of("parameters", "simulations", "rows_used", "discarded", "failed", "first_failures", "warnings")
                .forEach(key -> assertThat(run.get(key)).as(key).isEqualTo(memory.get(key)));
        assertThat(result(SMALL.model(MODEL).simulations(ROWS)).get("parameters"))
                .isEqualTo(memory.get("parameters"));
        simulate(Abc.create(), 1000, "shards");
        Path shards = simulate(SMALL, ROWS, "shards");
        assertThat(result(SMALL.table(shards)).get("parameters")).isEqualTo(memory.get("parameters"));
        Files.delete(shards.resolve("shard-00003-of-00008.arrow"));
        assertThatThrownBy(() -> result(SMALL.table(shards))).hasMessageContainingAll("unfinished", "shard-00003");
    }

    @Test
    void aModelThatNeverGivesDataLeavesNothingBehind() {
        Model<double[]> broken = Fixtures.normal(parameters -> {
            throw new IllegalStateException("broken");
        });
        for (String name : List.of("t.arrow", "shards")) {
            assertThatThrownBy(() -> SMALL.model(broken).simulations(ROWS).simulateTo(folder.resolve(name)))
                    .hasMessageContaining("failed in each of its first");
            assertThat(simulate(SMALL, 100, name)).exists();
        }
    }

    @Test
    void aSequentialSamplersTableIsReadInPassesWithItsWeights() {
        Abc.create()
                .model(Fixtures.normal())
                .observed(Map.of("x", 1))
                .sampler("mcmc")
                .simulations(150_000)
                .simulateTo(folder.resolve("t.arrow"));
        Function<Abc, Posterior> infer = abc -> abc.table(folder.resolve("t.arrow"))
                .observed(Map.of("x", 1))
                .selfCheck(false)
                .estimator(Fixtures.FIXED.accept(200))
                .run();
        Posterior passes =
                infer.apply(Abc.create(binder -> binder.bind(Room.class).toInstance(new Room(2_000_000))));
        Posterior memory = infer.apply(Abc.create());
        assertThat(passes.toJson()).contains("rows_held");
        assertThat(passes.weights()).isEqualTo(memory.weights());
        assertThat(passes.sample("mu")).isEqualTo(memory.sample("mu"));
        // The prior's rows are under a hundredth of the table, so few of them are in a uniform sample.
        assertThat(passes.marginal("mu").priorQuantile(0.975))
                .isEqualTo(memory.marginal("mu").priorQuantile(0.975));
    }
}
