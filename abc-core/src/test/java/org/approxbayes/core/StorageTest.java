package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Batch;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
    @TempDir
    Path folder;

    private final AtomicInteger calls = new AtomicInteger();

    private Analysis counted(int rows) {
        return Abc.create().model(Fixtures.normal(p -> calls.incrementAndGet())).simulations(rows);
    }

    private byte[] whole(String name, int rows) throws IOException {
        Path file = Files.createTempDirectory(folder, "whole").resolve(name);
        Abc.create().model(Fixtures.normal()).simulations(rows).simulateTo(file);
        return Files.readAllBytes(file);
    }

    /** Stops a run at a row, as a fault of the machine would. */
    private static void interrupt(Path file, int rows, int at) {
        assertThatThrownBy(() -> Abc.create()
                        .model(Fixtures.normal(p -> {
                            if (p.row() == at) {
                                throw new OutOfMemoryError();
                            }
                        }))
                        .simulations(rows)
                        .threads(1)
                        .simulateTo(file))
                .isInstanceOf(OutOfMemoryError.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.arrow", "t.csv"})
    void resumingAndExtendingSimulateOnlyWhatIsMissingAndChangeNoByte(String name) throws IOException {
        Path file = folder.resolve(name);
        interrupt(file, 1000, 301);
        assertThat(file).doesNotExist();
        counted(1000).simulateTo(file);
        assertThat(calls).hasValue(700);
        assertThat(file).hasBinaryContent(whole(name, 1000));
        counted(1500).simulateTo(file);
        counted(200).simulateTo(file);
        assertThat(calls).hasValue(1200);
        assertThat(file).hasBinaryContent(whole(name, 1500));
    }

    @Test
    void aJournalCutAtAnyPointKeepsItsWholeBatches() throws IOException {
        Path file = folder.resolve("t.arrow");
        Path journal = folder.resolve("t.arrow.partial");
        interrupt(file, 100, 31);
        long firstBatch = Files.size(journal);
        interrupt(file, 100, 61);
        byte[] bytes = Files.readAllBytes(journal);
        byte[] expected = whole("t.arrow", 100);
        for (int length = 0; length < bytes.length; length += 211) {
            Files.deleteIfExists(file);
            Files.write(journal, Arrays.copyOf(Arrays.copyOf(bytes, length), length + length % 2 * 64));
            calls.set(0);
            counted(100).simulateTo(file);
            assertThat(calls.get()).as("cut at %d", length).isLessThanOrEqualTo(length >= firstBatch ? 70 : 100);
            assertThat(file).hasBinaryContent(expected);
            assertThat(journal).doesNotExist();
        }
    }

    @Test
    void changingOnlyTheInferenceSimulatesNothing() {
        counted(2000)
                .observed(Map.of("x", 1))
                .estimator(Estimator.paper())
                .out(folder)
                .run();
        assertThat(counted(2000)
                        .observed(Map.of("x", -1))
                        .estimator(Fixtures.FIXED.accept(500))
                        .out(folder)
                        .run()
                        .marginal("mu")
                        .mean())
                .isCloseTo(-0.5, within(4 * Math.sqrt(0.5 / 400)));
        assertThat(calls).hasValue(2000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.arrow", "t.csv"})
    void otherSimulationsAndOtherFilesAreNeitherMixedInNorOverwritten(String name) throws IOException {
        Path file = folder.resolve(name);
        counted(50).simulateTo(file);
        assertThatThrownBy(() -> counted(99).seed(2).simulateTo(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("seed: 1 there, 2 here");
        assertThatThrownBy(() -> counted(99).prior("mu", "uniform(0, 1)").simulateTo(file))
                .hasMessageContaining("priors.mu");
        assertThat(file).hasBinaryContent(whole(name, 50));
        Files.delete(file);
        counted(60).seed(2).simulateTo(file);
        for (Path edited : List.of(file, folder.resolve("other-" + name))) {
            Files.writeString(edited, "precious");
            assertThatThrownBy(() -> counted(99).seed(2).simulateTo(edited)).isInstanceOf(InputException.class);
            assertThat(edited).hasContent("precious");
        }
    }

    @Test
    void shardsTogetherAreTheWholeTable() {
        Path[] shards = IntStream.of(3, 1, 2)
                .mapToObj(i -> {
                    counted(1000).shard(i, 3).simulateTo(folder.resolve(i + ".arrow"));
                    return folder.resolve(i + ".arrow");
                })
                .toArray(Path[]::new);
        assertThat(calls).hasValue(1000);
        Posterior joined = Abc.create()
                .table(shards)
                .estimator(Fixtures.SCORE)
                .observed(Map.of("x", 1))
                .run();
        Posterior whole =
                counted(1000).estimator(Fixtures.SCORE).observed(Map.of("x", 1)).run();
        assertThat(joined.rows()).isEqualTo(whole.rows());
        assertThat(joined.sample("mu")).isEqualTo(whole.sample("mu"));
        assertThat(Fixtures.codes(Abc.create()
                        .table(shards[0], shards[0])
                        .observed(Map.of("x", 1))
                        .run()))
                .contains("duplicate-rows");
    }

    @Test
    void exceptionsNansAndHangsAreRecordedAndCanBeReplayed() throws IOException {
        CountDownLatch release = new CountDownLatch(1);
        Model<double[]> unruly =
                new Fixtures.Toy(Prior.of("mu", Distribution.uniform(0, 1)), List.of("x"), (p, random) -> {
                    while (p.row() == 7 && release.getCount() > 0) {
                        LockSupport.parkNanos(1_000_000);
                    }
                    if (p.row() == 5) {
                        throw new IllegalStateException("broken");
                    }
                    return Fixtures.data(p.row() == 9 ? Double.NaN : p.get("mu") + random.nextDouble());
                });
        Analysis analysis = Abc.create()
                .model(unruly)
                .simulations(400)
                .threads(1)
                .timeLimit(Duration.ofSeconds(1))
                .observed(Map.of("x", 1))
                .out(folder);
        Posterior posterior = analysis.run();
        release.countDown();
        assertThat(posterior.warnings())
                .filteredOn(w -> w.code().equals("simulations-failed"))
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .startsWith("3 of 400");
        assertThat(posterior.rows()).doesNotContain(5, 7, 9);
        List<String> listed = Files.readAllLines(folder.resolve("table.failures.txt"));
        assertThat(listed).hasSize(4);
        assertThat(listed.get(1)).startsWith("5,0.").contains("broken");
        assertThat(listed.get(2)).startsWith("7,0.").contains("did not return within 1 s");
        assertThat(listed.get(3)).startsWith("9,0.").contains("x is NaN");
        assertThat(analysis.replay(5))
                .contains("IllegalStateException: broken", listed.get(1).split(",", -1)[1]);
        assertThat(analysis.replay(7)).contains(listed.get(2).split(",", -1)[1]);
        assertThat(Fixtures.codes(Abc.create()
                        .table(folder.resolve("table.arrow"))
                        .observed(Map.of("x", 1))
                        .run()))
                .contains("simulations-failed")
                .doesNotContain("rows-dropped");
    }

    @Test
    void aModelThatNeverGivesDataStopsEarlyWithTheCauseAndLeavesTheOutputFree() {
        Path file = folder.resolve("t.arrow");
        assertThatThrownBy(() -> Abc.create()
                        .model(Fixtures.normal(p -> {
                            calls.incrementAndGet();
                            throw new IllegalStateException("no licence");
                        }))
                        .simulations(100_000)
                        .simulateTo(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no licence");
        assertThat(calls.get()).isLessThan(1000);
        assertThatThrownBy(() -> Abc.create()
                        .model(new Fixtures.Toy(
                                Fixtures.normal().prior(), List.of("x"), (p, random) -> Outcome.discarded()))
                        .simulateTo(file))
                .hasMessageContaining("discarded");
        counted(10).seed(5).simulateTo(file);
        assertThat(file).exists();
    }

    @Test
    void aModuleReplacesTheBackendAndTheListener() {
        List<Long> progress = new CopyOnWriteArrayList<>();
        ReferenceTable table = Abc.create(binder -> {
                    binder.bind(ProgressListener.class).toInstance((done, total) -> progress.add(done));
                    binder.bind(Backend.class).toInstance(new Backend() {
                        @Override
                        public String name() {
                            return "backwards";
                        }

                        @Override
                        public void run(Batch batch) {
                            calls.addAndGet(batch.size());
                            IntStream.range(0, batch.size()).forEach(i -> batch.simulate(batch.size() - 1 - i));
                        }
                    });
                })
                .model(Fixtures.normal())
                .simulations(300)
                .simulate();
        assertThat(calls).hasValue(300);
        assertThat(progress).endsWith(300L);
        assertThat(table.column("x")).isEqualTo(counted(300).simulate().column("x"));
    }
}
