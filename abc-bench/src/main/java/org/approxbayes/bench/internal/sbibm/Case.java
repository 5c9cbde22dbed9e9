package org.approxbayes.bench.internal.sbibm;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Statistic;
import org.approxbayes.bench.internal.models.HardTask;
import org.approxbayes.bench.internal.models.SbibmTask;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.Analysis;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.file.Refinement;
import org.approxbayes.tables.internal.file.TableFiles;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.text.DecimalMark;

/**
 * One observation of one task.
 *
 * @param observe gives an analysis the observation
 * @param reference draws from the true posterior, as {@code [parameter][draw]}
 */
record Case(SbibmTask task, int number, UnaryOperator<Analysis> observe, Supplier<double[][]> reference) {
    /** As many as the benchmark has. */
    private static final int DRAWS = 10_000;

    private static final int QUICK_DRAWS = 300;

    /** Those of the {@code asked} tasks, or of all that have a folder. */
    static List<Case> all(StudyOptions conditions, Path folder, List<String> asked, List<Integer> observations) {
        List<SbibmTask> known = conditions.abc().extensions(Model.class).stream()
                .filter(SbibmTask.class::isInstance)
                .map(SbibmTask.class::cast)
                .toList();
        List<String> names = known.stream().map(SbibmTask::task).toList();
        List<SbibmTask> tasks = asked.isEmpty()
                ? known.stream()
                        .filter(task -> Files.isDirectory(folder.resolve(task.task())))
                        .toList()
                : asked.stream()
                        .flatMap(name -> name.equals("own")
                                ? known.stream().filter(HardTask.class::isInstance)
                                : Stream.of(known.get(Names.require(names, name.replace('-', '_'), "task"))))
                        .toList();
        if (tasks.isEmpty()) {
            throw new InputException(folder + ": there is no task's folder here (" + Names.list(names)
                    + "). Name the folder that holds them.");
        }
        return tasks.stream()
                .flatMap(task -> observations.stream()
                        .map(number -> task instanceof HardTask own
                                ? made(conditions, own, number)
                                : read(conditions, task, number, folder.resolve(task.task()))))
                .toList();
    }

    private static Case made(StudyOptions conditions, HardTask task, int number) {
        double[] observed = task.observation(number);
        List<String> names = task.statistics().stream().map(Statistic::name).toList();
        return new Case(
                task,
                number,
                analysis ->
                        analysis.observed(Observation.of("", names, observed).values()),
                () -> task.reference(observed, conditions.quick ? QUICK_DRAWS : DRAWS));
    }

    private static Case read(StudyOptions conditions, SbibmTask task, int number, Path folder) {
        Path observed = existing(folder.resolve("observed-" + number + ".csv"));
        Path reference = existing(folder.resolve("posterior-" + number + ".csv"));
        List<String> names =
                task.prior().parameters().stream().map(Quantity::name).toList();
        return new Case(task, number, analysis -> analysis.observed(observed), () -> {
            try (TableFiles files = new TableFiles(List.of(reference), List.of(), names, DecimalMark.POINT)) {
                Table table = files.read(
                                new TableFiles.Selection(
                                        new TableFiles.Chosen(List.of(), true),
                                        new TableFiles.Chosen(
                                                names.stream()
                                                        .map(files::statistic)
                                                        .toList(),
                                                true),
                                        null,
                                        null,
                                        Refinement.NONE),
                                conditions.workers())
                        .table();
                return Vectors.gather(
                        table.columns(), Vectors.spaced(table.rows(), conditions.quick ? QUICK_DRAWS : table.rows()));
            }
        });
    }

    private static Path existing(Path file) {
        return Stream.of(file, Path.of(file + ".gz"))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        file + ": there is no such file. Add it, or list the observations with --observations."));
    }
}
