import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.approxbayes.api.*;
import org.approxbayes.api.testing.*;
import org.approxbayes.core.*;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.*;
import org.approxbayes.core.stage.*;

/** A program written against API level 2. Its arguments are the plug-in beside it, and its own folder. Do not edit. */
public final class Client {
    static void near(double value, double expected, double tolerance) {
        if (!(Math.abs(value - expected) <= tolerance)) throw new AssertionError(value + " is not " + expected);
    }

    /** mu is N(0, 1), and x = 2 is mu plus N(0, 1), so the posterior is N(1, 1/2). */
    static Posterior check(Posterior posterior) {
        Marginal mu = posterior.marginal("mu");
        near(mu.mean(), 1, 0.1);
        near(mu.sd(), Math.sqrt(0.5), 0.1);
        near(mu.highestDensity(0.95).size(), 1, 0);
        near(mu.pointMasses().size(), 0, 0);
        return posterior;
    }

    static void warns(Findings findings, String... codes) {
        if (!findings.warnings().stream().map(Warning::code).toList().containsAll(List.of(codes))) {
            throw new AssertionError(findings.warnings());
        }
    }

    public static void main(String[] arguments) throws Exception {
        Path own = Path.of(arguments[1]);
        Abc abc = Abc.create().withPlugins(Path.of(arguments[0]));
        near(abc.pluginFaults().size(), 0, 0);
        for (PosteriorEstimator estimator : abc.extensions(PosteriorEstimator.class)) {
            if (estimator.name().equals("line")) PosteriorEstimatorContract.verify(estimator);
        }
        Analysis described = abc.runFile(own.resolve("gauge.toml")).out(Path.of("gauge")).progress(new ProgressListener() {
            public void simulated(long done, long total) {}
            public void trained(long done, long total) {}
        });
        near(described.observedStatistics().get("x"), 2, 0);
        warns(check(described.run()), "coarse-dial", "from-the-model");
        near(Files.readString(Path.of("gauge/dial.txt")).indexOf("raw data: true"), 0, 0);
        near(Files.readAllLines(Path.of("gauge/readings.csv")).size(), 2, 0);

        Estimator line = Estimator.auto().recipe("line").set("widen", 1.0).set("loud", true, "the client");
        near(line.values().size(), 3, 0);
        Supplier<Analysis> gauge = () -> abc.model("gauge")
                .prior("mu", "normal(0, 1)").section(Map.of("mean", "mu", "noise", List.of(0.6, 0.8)))
                .observed(Map.of("x", 2)).option("simulations", "4000", "the client").selfCheck(false).estimator(line);
        warns(check(gauge.get().forecast(1).run()), "loud");
        for (int run = 0; run < 2; run++) {
            check(gauge.get().option("modules", "Additions$Stages", "the client").out(Path.of("stages")).run());
        }

        StringBuilder table = new StringBuilder("mu,x,gap,site\n");
        ReferenceTable rows = abc.model("gauge").simulations(20_000).simulate();
        double[] mu = rows.column("mu");
        double[] x = rows.column("x");
        for (int i = 0; i < x.length; i++) table.append(mu[i] + "," + x[i] + "," + Math.abs(x[i] - 2) + ",s" + i % 4 + "\n");
        Path file = Files.writeString(Path.of("table.csv"), table);
        check(abc.table(file).parameters("mu").where("site=s0,s1,s2").distance("gap").run());
        near(abc.table(file).modelColumn("site").group("most", "s0", "s1", "s2").observed(Map.of("x", 0))
                .estimator(Estimator.auto().accept(4000)).choose().probability("most"), 0.5, 0.05);
        System.out.println("all well");
    }
}
