package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.inject.Module;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Batch;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.cluster.Packed;
import org.approxbayes.tables.internal.scan.Room;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large tables on a cluster that is played by a backend here: it sends every job away as a parcel, out of order, and some twice. */
class SharedFolderTest {
    private static final Module SMALL = binder -> binder.bind(Room.class).toInstance(new Room(12_000_000));

    @TempDir
    Path folder;

    private final List<String> notices = new ArrayList<>();

    /** The folder {@code hidden} is moved away while a parcel runs. */
    private Abc onCluster(Path hidden) {
        Backend backend = new Backend() {
            @Override
            public String name() {
                return "played";
            }

            @Override
            public void run(Batch batch) {
                int step = 1 + batch.size() / 4;
                for (int to = batch.size(); to > 0; to -= step) {
                    Batch.Parcel parcel =
                            Packed.open(Packed.of(batch.parcel(Math.max(0, to - step), to)), Batch.Parcel.class);
                    File away = folder.resolve("away").toFile();
                    boolean moved = hidden.toFile().renameTo(away);
                    byte[] result = parcel.simulate(batch.files());
                    assertThat(away.renameTo(hidden.toFile())).isEqualTo(moved);
                    batch.accept(result);
                    if (to == batch.size()) {
                        batch.accept(result);
                    }
                }
            }
        };
        return Abc.create(SMALL, binder -> binder.bind(Backend.class).toInstance(backend));
    }

    private Analysis listening(Analysis analysis) {
        return analysis.observed(Map.of("S", 6, "rho", 2.1)).selfCheck(false).progress(new ProgressListener() {
            @Override
            public void simulated(long done, long total) {}

            @Override
            public void notice(String text) {
                notices.add(text);
            }
        });
    }

    private JsonElement run(Abc abc, String out, Estimator estimator) {
        return parameters(listening(abc.model("coalescent").simulations(60_000).out(folder.resolve(out)))
                .estimator(estimator));
    }

    private static JsonElement parameters(Analysis analysis) {
        return JsonParser.parseString(analysis.run().toJson()).getAsJsonObject().get("parameters");
    }

    @Test
    void aRunWritesAndReadsShardsThereAndGivesTheLocalResult() {
        Abc cluster = onCluster(folder.resolve("nothing"));
        for (Estimator estimator :
                List.of(Estimator.auto().accept(300), Estimator.auto().recipe("score"))) {
            assertThat(run(cluster, "there", estimator)).isEqualTo(run(Abc.create(SMALL), "here", estimator));
        }
        assertThat(folder.resolve("there/table.shards")).isDirectory();
        assertThat(folder.resolve("there/table.arrow")).doesNotExist();
        Function<Abc, JsonElement> narrowed = abc -> parameters(listening(abc.table(folder.resolve("there")))
                .where("N<8000")
                .require("tmrca < 3 * N")
                .derive("ratio", "tmrca / N")
                .estimator(Estimator.auto().accept(300).transform("S=sqrt")));
        assertThat(narrowed.apply(cluster)).isEqualTo(narrowed.apply(Abc.create()));
        assertThat(notices).noneMatch(text -> text.contains("does not see"));
    }

    @Test
    void whatTheClusterDoesNotSeeIsDoneHereOrRefused() {
        Estimator fixed = Estimator.auto().accept(300).transform("none");
        JsonElement local = run(Abc.create(), "here", fixed);
        assertThat(run(onCluster(folder.resolve("there")), "there", fixed)).isEqualTo(local);
        assertThat(notices).anyMatch(text -> text.contains("its rows pass through this machine"));
        Path shards = folder.resolve("shards");
        Function<Abc, Analysis> model = abc -> abc.model("coalescent").simulations(60_000);
        assertThatThrownBy(() -> model.apply(onCluster(shards)).simulateTo(shards))
                .hasMessageContaining("does not see this folder");
        model.apply(Abc.create()).simulateTo(shards);
        assertThat(parameters(listening(onCluster(shards).table(shards)).estimator(fixed)))
                .isEqualTo(local);
        assertThat(notices).anyMatch(text -> text.contains("so this machine reads the table"));
    }

    @Test
    void modelsThatTheRunSimulatesAreComparedAsInMemory() throws IOException {
        Path runFile = Files.writeString(folder.resolve("models.toml"), """
                simulations = 15000
                accept = 500
                method = "rejection"
                cases = 20
                observed = { S = 6, rho = 2.1 }
                [models.few]
                model = "coalescent"
                prior = { N = "uniform(0, 2000)" }
                [models.many]
                model = "coalescent"
                prior = { N = "uniform(0, 8000)" }
                """);
        double memory = Abc.create()
                .runFile(runFile)
                .out(folder.resolve("memory"))
                .choose()
                .probability("few");
        for (Abc abc : List.of(Abc.create(SMALL), onCluster(folder.resolve("nothing")))) {
            ModelChoice passes = abc.runFile(runFile)
                    .out(Files.createTempDirectory(folder, "out"))
                    .choose();
            assertThat(passes.toJson()).contains("rows_held");
            assertThat(passes.probability("few")).isCloseTo(memory, within(1e-12));
        }
    }
}
