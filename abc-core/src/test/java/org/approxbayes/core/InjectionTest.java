package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Backend;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.simulation.LocalBackend;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.ReportWriter;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.core.stage.Verdict;
import org.approxbayes.estimators.internal.numerics.regression.Ridge;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each stage can be replaced by a module, and a replacement that does nothing is pointed out. */
class InjectionTest {
    @TempDir
    Path folder;

    private static Analysis normal(com.google.inject.Module... modules) {
        return Abc.create(modules)
                .model(Fixtures.normal())
                .observed(Map.of("x", 1))
                .simulations(2000);
    }

    private static List<String> unused(Findings findings) {
        return findings.warnings().stream()
                .filter(warning -> warning.code().equals("unused-binding"))
                .map(warning -> warning.message().replaceFirst("A module binds (\\w+),.*", "$1"))
                .toList();
    }

    /** Weighs rows by the injected kernel, within a distance of 0.3. */
    static final class Near implements PosteriorEstimator {
        private final Kernel kernel;

        @Inject
        Near(Kernel kernel) {
            this.kernel = kernel;
        }

        @Override
        public String name() {
            return "near";
        }

        @Override
        public Fit fit(TrainingSet table) {
            return observed -> JointSample.reweighted(
                    table,
                    Vectors.map(
                            table.columns()[0],
                            x -> Math.log(kernel.weight(Math.min(1, Math.abs(x - observed[0]) / 0.3)))));
        }
    }

    @Test
    void aBoundEstimatorIsBuiltFromTheRunsBindingsAndAnswers() {
        Posterior posterior = normal(
                        binder -> binder.bind(PosteriorEstimator.class).to(Near.class))
                .run();
        Marginal mu = posterior.marginal("mu");
        assertThat(mu.adjustment()).isEqualTo("near");
        // Four Monte Carlo errors around the exact mean; the window's bias is under 0.01.
        assertThat(mu.mean()).isCloseTo(0.5, within(4 * Math.sqrt(0.5 / mu.effectiveSampleSize())));
        assertThat(posterior.warnings()).isEmpty();
    }

    @Test
    void boundChecksReplaceOursAndCanBuildOnThem() {
        Warning own = new Warning("mine", "Look again.");
        Checks mine = table -> (observed, posterior) ->
                posterior.marginal("mu").mean() > 1 ? Verdict.NONE.withWarning(own) : Verdict.NONE;
        Posterior replaced = normal(binder -> binder.bind(Checks.class).toInstance(mine))
                .observed(Map.of("x", 9))
                .selfCheck(false)
                .run();
        assertThat(replaced.warnings()).containsExactly(own);
        assertThat(replaced.toJson()).doesNotContain("goodness_of_fit");
        Posterior added = normal(new AbstractModule() {
                    @Provides
                    @SuppressWarnings("UnusedMethod")
                    Checks checks(@Named("default") Checks ours) {
                        return table -> {
                            Checks.Prepared prepared = ours.prepare(table);
                            return (observed, posterior) ->
                                    prepared.check(observed, posterior).withWarning(own);
                        };
                    }
                })
                .observed(Map.of("x", 9))
                .run();
        assertThat(Fixtures.codes(added))
                .startsWith("observed-outside-simulations")
                .endsWith("mine");
    }

    @Test
    void aBoundWriterGetsEveryKindOfResultInPlaceOfOurFiles() {
        Map<Path, Findings> written = new HashMap<>();
        com.google.inject.Module module =
                binder -> binder.bind(ReportWriter.class).toInstance((findings, place) -> written.put(place, findings));
        Posterior posterior =
                normal(module).estimator(Estimator.paper()).out(folder).run();
        Validation validation = normal(module)
                .estimator(Estimator.paper())
                .cases(10)
                .out(folder)
                .validate();
        assertThat(written).isEqualTo(Map.of(folder, posterior, folder.resolve("validation"), validation));
        assertThat(folder.resolve("report.html")).doesNotExist();
        assertThat(unused(posterior)).isEmpty();
        assertThat(unused(normal(module).run())).containsExactly("ReportWriter");
    }

    @Test
    void aBoundStoreKeepsAndRestoresRowsInPlaceOfOurFile() {
        Map<String, List<TableStore.Row>> shelf = new HashMap<>();
        TableStore store = table -> {
            List<TableStore.Row> rows = shelf.computeIfAbsent(table.provenance(), key -> new ArrayList<>());
            rows.forEach(table::restore);
            return () -> rows.addAll(table.takeNewRows());
        };
        AtomicInteger calls = new AtomicInteger();
        Supplier<Analysis> analysis =
                () -> Abc.create(binder -> binder.bind(TableStore.class).toInstance(store))
                        .model(Fixtures.normal(parameters -> calls.incrementAndGet()))
                        .out(folder);
        analysis.get().simulations(300).simulate();
        ReferenceTable extended = analysis.get().simulations(500).simulate();
        assertThat(calls).hasValue(500);
        assertThat(extended.column("x"))
                .isEqualTo(normal().simulations(500).simulate().column("x"));
        assertThat(folder.resolve("table.arrow")).doesNotExist();
        analysis.get().simulations(10).seed(2).simulate();
        assertThat(shelf.values()).map(List::size).containsExactlyInAnyOrder(500, 10);

        TableStore careless = table -> {
            table.restore(new TableStore.Row(1, new double[] {1}, 0, ""));
            return () -> {};
        };
        assertThatThrownBy(normal(binder -> binder.bind(TableStore.class).toInstance(careless))::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no row of this table");
    }

    @Test
    void aCriterionIsReportedExactlyWhenItIsNeverConsulted() {
        AtomicInteger calls = new AtomicInteger();
        com.google.inject.Module module =
                binder -> binder.bind(AdjustmentCriterion.class).toInstance((candidate, window) -> {
                    calls.incrementAndGet();
                    return new double[window.responses().length];
                });
        Posterior byDefault = normal(module).run();
        assertThat(calls).hasValue(0);
        assertThat(byDefault.warnings())
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("AdjustmentCriterion", "--recipe paper");
        assertThat(byDefault.toJson()).contains("unused-binding");
        assertThat(unused(normal(module).estimator(Estimator.paper()).run())).isEmpty();
        assertThat(calls).hasPositiveValue();
    }

    @Test
    void everyCommandReportsWhatItLeftIdle() {
        Abc abc = Abc.create(binder -> {
            binder.bind(Kernel.class).toInstance(new Kernels.Uniform());
            binder.bind(Backend.class).to(LocalBackend.class);
            binder.bind(Checks.class).toProvider(() -> (Checks) table -> (observed, posterior) -> Verdict.NONE);
            binder.bind(Adjustment.class).toInstance(new Ridge());
            binder.bind(ProgressListener.class).toInstance((done, total) -> {});
        });
        ReferenceTable simulated = normal().simulate();
        ReferenceTable table = ReferenceTable.builder()
                .parameter("mu", simulated.column("mu"))
                .statistic("x", simulated.column("x"))
                .models(IntStream.range(0, simulated.rows())
                        .mapToObj(i -> "m" + i % 2)
                        .toList())
                .build();
        Supplier<Analysis> analysis =
                () -> abc.table(table).observed(Map.of("x", 1)).cases(10);
        assertThat(unused(analysis.get().run())).containsExactly("Backend", "Adjustment");
        assertThat(unused(analysis.get()
                        .estimator(Estimator.auto().recipe("forest").set("trees", 5))
                        .run()))
                .containsExactly("Kernel", "Backend", "Adjustment");
        assertThat(unused(analysis.get().estimator(Estimator.paper()).validate()))
                .containsExactly("Backend", "Checks", "Adjustment");
        assertThat(unused(analysis.get().choose())).containsExactly("Backend", "Checks", "Adjustment");
    }

    @Test
    void aBindingThatOnlyTheUsersOwnStageNeedsIsInUse() {
        Posterior posterior = normal(binder -> {
                    binder.bind(Warning.class).toInstance(new Warning("mine", "Injected."));
                    Provider<Warning> warning = binder.getProvider(Warning.class);
                    binder.bind(Checks.class)
                            .toInstance(table -> (observed, result) -> Verdict.NONE.withWarning(warning.get()));
                })
                .run();
        assertThat(Fixtures.codes(posterior)).containsExactly("mine");
    }

    @Test
    void aFaultyModuleGetsOneLine() {
        assertThatThrownBy(normal(binder -> binder.bind(Checks.class).toProvider(() -> {
                    throw new IllegalStateException("no licence");
                }))::run)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("Guice module", "no licence");
    }

    @Test
    void aModuleThatAsksGuiceToBeStrictStillWorks() {
        Posterior posterior = normal(binder -> {
                    binder.requireExplicitBindings();
                    binder.requireAtInjectOnConstructors();
                    binder.bind(Kernel.class).toInstance(new Kernels.Uniform());
                })
                .estimator(Estimator.paper())
                .run();
        assertThat(posterior.weights()).containsOnly(1);
    }
}
