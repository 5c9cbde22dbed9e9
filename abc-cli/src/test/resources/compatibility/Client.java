import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.approxbayes.api.*;
import org.approxbayes.api.testing.ModelContract;
import org.approxbayes.bench.Bench;
import org.approxbayes.core.*;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.*;
import org.approxbayes.core.stage.*;

/** A program written against release 1, which uses the plug-in beside it. Do not edit. */
public final class Client {
    static void near(double value, double expected, double tolerance) {
        if (!(Math.abs(value - expected) <= tolerance)) throw new AssertionError(value + " is not " + expected);
    }

    /** Ten waits of total 10 under an exponential prior give Gamma(11, 11). */
    static void check(Posterior posterior) {
        Marginal rate = posterior.marginal("rate");
        double sd = Math.sqrt(11) / 11;
        near(rate.mean(), 1, 4 * sd / Math.sqrt(rate.effectiveSampleSize()));
        near(rate.sd(), sd, 4 * sd / Math.sqrt(rate.effectiveSampleSize()));
        near(rate.cdf(rate.quantile(0.5)), 0.5, 0.02);
        near(posterior.sample("scale").length, posterior.rows().length, 0);
    }

    public static void main(String[] arguments) throws Exception {
        Path plugin = Path.of(arguments[0]);
        Abc abc = Abc.create(binder -> {
                    binder.bind(ProgressListener.class).toInstance((done, total) -> {});
                    binder.bind(AdjustmentCriterion.class).toInstance((candidate, window) -> new double[window.responses().length]);
                    binder.bind(TransformationCriterion.class).toInstance(window -> new double[window.responses().length]);
                })
                .withPlugins(plugin);
        near(abc.pluginFaults().size(), 0, 0);
        for (Model<?> model : abc.extensions(Model.class)) {
            if (model.name().equals("waits")) ModelContract.verify(model);
        }
        Supplier<Analysis> waits = () -> abc.model("waits").set("size", 10).observed(Map.of("total", 10))
                .simulations(10_000).seed(1).threads(2).timeLimit(Duration.ofMinutes(1));
        Estimator fixed = Estimator.paper().accept(600).scale("mad").parameterTransform("auto");
        check(waits.get().observed(Files.writeString(Path.of("tally.txt"), "|\n".repeat(10))).out(Path.of("out")).draws(10).run());
        check(waits.get().estimator(fixed.kernel("tricube").transform("total=cbrt").adjust("cubic").summaries("first")).run());
        check(waits.get().estimator(Estimator.auto().adjust("close")).backend("parcels").run());
        check(waits.get().sampler("narrow").estimator(fixed).run());

        ReferenceTable simulated = waits.get().simulate();
        ReferenceTable table = ReferenceTable.builder().parameter("rate", Support.POSITIVE, simulated.column("rate"))
                .statistic("total", simulated.column("total")).build();
        Validation validation = abc.table(table).cases(200).estimator(fixed.adjust("linear").transform("total=log")).validate();
        near(validation.coverage("rate", 0.95), 0.95, 0.06);

        ModelChoice choice = abc.models("coalescent", "coalescent-growth").statistics("sites").observed(Map.of("sites", 5))
                .simulations(200).modelWeight("coalescent", 1).modelWeight("coalescent-growth", 3).choiceMethod("coin").choose();
        near(choice.bayesFactor("coalescent", "coalescent-growth"), 1, 1e-9);

        Findings compared = new Bench().quick().plugins(plugin).estimator("fixed", fixed).compare("waits");
        List<Warning> warnings = compared.warnings();
        System.out.println(compared.toText().contains("fixed") && warnings.isEmpty() ? "all well" : "not well");
    }
}
