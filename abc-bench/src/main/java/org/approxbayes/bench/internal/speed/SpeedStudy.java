package org.approxbayes.bench.internal.speed;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.bench.internal.study.Scratch;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.Abc;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.local.LeaveOneOutWindows;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.paper.PlainCrossValidation;
import org.approxbayes.estimators.internal.numerics.neural.ConditionalDensity;
import org.approxbayes.estimators.internal.numerics.neural.Trainer;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;
import org.jspecify.annotations.Nullable;

/** Each speed target beside its peer. */
public final class SpeedStudy {

    private final StudyOptions conditions;
    private final Scratch scratch;
    private final Programs programs;
    private final boolean hasRAbc;
    private final ReportTable grid =
            new ReportTable("work", "unit", "ours", "peer", "peer is", "ratio", "target", "met");

    private SpeedStudy(StudyOptions conditions, Scratch scratch, @Nullable Path rSources) {
        this.conditions = conditions;
        this.scratch = scratch;
        this.programs = new Programs(scratch, conditions.replicates(3, 1), rSources);
        this.hasRAbc = programs.hasRAbc();
        if (rSources != null && !hasRAbc) {
            throw new InputException(
                    rSources
                            + ": R could not load the abc package's sources from here. Name the unpacked package's folder, and install R.");
        }
    }

    /** {@code data} holds coal/ and snp/, without which those rows are left out. */
    public static Study run(StudyOptions conditions, @Nullable Path data, @Nullable Path rSources) {
        Study study = new Study("Speed", conditions);
        try (Scratch scratch = new Scratch()) {
            SpeedStudy speed = new SpeedStudy(conditions, scratch, rSources);
            speed.infer();
            speed.referenceData(data, study);
            speed.crossValidation();
            speed.training();
            speed.simulators();
            speed.threads();
            speed.largeTables();
            study.say(
                    "The ratio is the peer's figure over ours, so more is better. Processes are timed whole, as the median of "
                            + conditions.replicates(3, 1) + "; simulators by JMH. This machine has "
                            + Runtime.getRuntime().availableProcessors() + " cores and runs Java "
                            + Runtime.version().feature() + ".");
            if (!speed.hasRAbc) {
                study.say(
                        "R's abc package is not installed, so its rows have no peer. Install it, or name its unpacked sources with --r-abc.");
            }
            study.table("speed", speed.grid);
        }
        return study;
    }

    private void add(String work, String unit, double ours, double peer, String peerName, double target) {
        conditions.listener.notice("Measured: " + work);
        grid.add(
                work,
                unit,
                ours,
                peer,
                Double.isNaN(peer) ? peerName + " (not installed)" : peerName,
                peer / ours,
                target,
                Double.isNaN(peer / ours) ? "-" : peer / ours >= target ? "yes" : "NO");
    }

    private Path table(int rows) {
        return SyntheticTable.write(scratch.resolve(rows + ".csv"), rows, conditions);
    }

    private int rows() {
        return conditions.quick ? 20_000 : 1_000_000;
    }

    private String flags(boolean fixed) {
        return "--params " + SyntheticTable.parameters().collect(Collectors.joining(",")) + " --observed "
                + SyntheticTable.statistics().map(name -> name + "=2.1").collect(Collectors.joining(",")) + " --accept "
                + (conditions.quick ? 1500 : 5000) + " --param-transform none"
                + (fixed ? " --transform none --adjust linear" : "");
    }

    private void infer() {
        Path table = table(rows());
        String script = "a <- abc(rep(2.1, 20), t[, 1:5], t[, 6:25], tol = " + (conditions.quick ? 0.075 : 0.005)
                + ", method = 'loclinear', hcorr = FALSE)";
        List<Programs.Cost> costs = programs.inTurn(List.of(
                once -> once.abc("", table, "infer", flags(true)),
                once -> hasRAbc ? once.r(table, true, script) : Programs.Cost.UNKNOWN,
                once -> once.abc("", table, "infer", flags(false))));
        Programs.Cost fixed = costs.get(0);
        Programs.Cost r = costs.get(1);
        add("infer, fixed, " + Numbers.grouped(rows()) + " x 25 CSV", "s", fixed.seconds(), r.seconds(), "R abc", 10);
        add("the same, peak memory", "MB", fixed.megabytes(), r.megabytes(), "R abc", 2);
        add(
                "the same, transformations and degree on auto",
                "s",
                costs.get(2).seconds(),
                r.seconds(),
                "R abc, fixed",
                1);
    }

    private void referenceData(@Nullable Path data, Study study) {
        if (data == null) {
            study.say(
                    "The rows for validation and for forests need the tables coal/table.csv.gz and snp/table.csv.gz. Name their folder with --data.");
            return;
        }
        Path coal = data.resolve("coal/table.csv.gz");
        int cases = conditions.quick ? 3 : 100;
        int many = conditions.quick ? cases : 10 * cases;
        String script = "v <- cv4abc(t[, 1:2], t[, -(1:2)], nval = " + cases
                + ", tols = 0.01, method = 'loclinear', hcorr = FALSE)";
        List<Programs.Cost> costs = programs.inTurn(List.of(
                once -> once.abc(
                        "",
                        coal,
                        "validate",
                        "--params theta,rho --accept 1000 --transform none --param-transform none --adjust linear --cases "
                                + cases),
                once -> hasRAbc ? once.r(coal, true, script) : Programs.Cost.UNKNOWN,
                once -> once.abc("", coal, "validate", "--params theta,rho --cases " + many)));
        double cv4abc = costs.get(1).seconds();
        add("validate, " + cases + " cases on coal", "s", costs.get(0).seconds(), cv4abc, "R cv4abc", 40);
        add(
                "validate with defaults, " + Numbers.grouped(many) + " cases on coal",
                "s",
                costs.get(2).seconds(),
                cv4abc,
                "R cv4abc, " + cases + " fixed cases",
                1);
        Path snp = data.resolve("snp/table.csv.gz");
        int trees = conditions.quick ? 20 : 500;
        add(
                "choose by forest on snp, " + trees + " trees",
                "s",
                programs.abc(
                                "",
                                snp,
                                "choose",
                                "--model-column model --method forest --observed-row 1 --trees " + trees
                                        + " --observed " + data.resolve("snp/observed.csv"))
                        .seconds(),
                programs.succeeds("library(ranger)")
                        ? programs.r(
                                        snp,
                                        false,
                                        "f <- ranger::ranger(x = t[, -(1:8)], y = factor(t$model), num.trees = " + trees
                                                + ")")
                                .seconds()
                        : Double.NaN,
                "R ranger",
                1);
    }

    /** The median of three runs after one to warm up. */
    private double seconds(Runnable work) {
        work.run();
        return Vectors.median(IntStream.range(0, conditions.replicates(3, 1))
                .mapToDouble(r -> {
                    long start = System.nanoTime();
                    work.run();
                    return (System.nanoTime() - start) / 1e9;
                })
                .toArray());
    }

    private void crossValidation() {
        int rows = conditions.quick ? 2000 : 20_000;
        ReferenceTable simulated =
                Abc.create().model("gaussian").simulations(rows).simulate();
        double[] response = Vectors.map(simulated.column("sigma2"), Math::log);
        double[][] statistics = {
            Vectors.map(simulated.column("mean"), Math::atan), Vectors.map(simulated.column("variance"), Math::log)
        };
        Table table = new Table(List.of(Target.bare("y", response)), List.of("a", "b"), statistics);
        Method method = Method.standard(Extensions.CLASS_PATH);
        Problem problem = new Problem(
                new Cloud(table, Scale.MAD, Workers.SERIAL),
                new double[2],
                List.of(Link.NONE),
                method,
                conditions.seed,
                new HashSet<>());
        Space space = problem.space(problem.fixedTransformations());
        int[] all = Vectors.range(rows);
        add(
                "cross-validation over " + Numbers.grouped(rows) + " rows, one thread",
                "s",
                seconds(() -> LeaveOneOutWindows.crossValidate(
                        problem, space, rows / 40, method.automaticAdjustments(2), new int[] {0}, all)),
                seconds(() -> PlainCrossValidation.errors(space.coordinates(all), response, rows / 40, all)),
                "a scan and a refit for each row",
                10);
    }

    /** The density network of ten statistics given ten parameters. */
    private void training() {
        int size = 10;
        int batches = 100;
        int steps = conditions.quick ? 100 : 2000;
        RandomGenerator random = new RandomStream(conditions.seed, 0);
        Supplier<double[][]> columns = () -> Stream.generate(() -> DoubleStream.generate(random::nextGaussian)
                        .limit((long) batches * Trainer.BATCH)
                        .toArray())
                .limit(size)
                .toArray(double[][]::new);
        Trainer trainer = ConditionalDensity.trainer(columns.get(), columns.get());
        int[] rows = Vectors.range(batches * Trainer.BATCH);
        add(
                "a training step, one thread",
                "us",
                1e6
                        / steps
                        * seconds(() -> IntStream.range(0, steps)
                                .forEach(step -> trainer.step(rows, step % batches * Trainer.BATCH, 0.003, 1e-4))),
                programs.torchStep(size, steps),
                "PyTorch",
                2);
    }

    private void simulators() {
        Map<String, Double> micros = Jmh.microseconds(conditions.quick);
        int loci = conditions.quick ? 5000 : 200_000;
        double scrm = scrm(List.of("scrm", "10", Integer.toString(loci), "-t", "18"), loci);
        add(
                "coalescent with statistics, one thread",
                "us",
                micros.getOrDefault("coalescent", Double.NaN),
                scrm,
                "scrm",
                20);
        add(
                "birth-death-mutation, one thread",
                "us",
                micros.getOrDefault("backward", Double.NaN),
                micros.getOrDefault("forward", Double.NaN),
                "event by event",
                4);
        add(
                "SIR with 294 steps and 42 reports, one thread",
                "us",
                micros.getOrDefault("compartments", Double.NaN),
                programs.pompTrajectory(conditions.quick ? 2000 : 20_000),
                "R pomp",
                2);
        for (Histories history : Histories.values()) {
            int count = history.loci * (conditions.quick ? 1 : 40);
            add(
                    history.work + ", with statistics, one thread",
                    "us",
                    micros.getOrDefault(history.method(), Double.NaN) / history.loci,
                    scrm(history.scrm(count), count),
                    "scrm",
                    history.target);
        }
    }

    /** The microseconds for each of so many loci; NaN if it is not installed. */
    private double scrm(List<String> command, int loci) {
        return Programs.installed("scrm") ? 1e6 * programs.cost(command).seconds() / loci : Double.NaN;
    }

    private void threads() {
        int rows = conditions.quick ? 2000 : 60_000;
        IntToDoubleFunction time = threads -> seconds(() -> Abc.create()
                .model("birth-death-mutation")
                .simulations(rows)
                .threads(threads)
                .simulate());
        add(
                Numbers.grouped(rows) + " outbreaks on two threads",
                "s",
                time.applyAsDouble(2),
                time.applyAsDouble(1),
                "one thread",
                1.8);
    }

    private void largeTables() {
        Streaming.measure(programs, scratch, conditions.quick)
                .forEach(row -> add(row.work(), "s", row.ours(), row.allowed(), row.bound(), 1));
    }
}
