package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.method.options.Idle;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;

/**
 * Sees to it that nothing the user says is ignored. A flag that cannot apply is an error, and so is a key that no command could use
 * with its run file. A key that is for another command, or that a flag has made moot, gets a notice. A call from Java gets a warning,
 * since one analysis may serve several commands and a program must keep working.
 */
@Singleton
final class Applicability {
    /** What a command does. */
    enum Task {
        INFER("run and infer"),
        VALIDATE("validate"),
        CHOOSE("choose"),
        /** The run command without an observation. */
        TABULATE("run"),
        SIMULATE("simulate");

        private final String commands;

        Task(String commands) {
            this.commands = commands;
        }
    }

    private static final Set<Task> ANALYSING = EnumSet.of(Task.INFER, Task.VALIDATE, Task.CHOOSE);

    private static final List<Option<?>> WITH_MODEL = List.of(
            RunOptions.STATISTICS,
            RunOptions.SETTINGS,
            RunOptions.PRIOR,
            RunOptions.FIX,
            RunOptions.SIMULATIONS,
            RunOptions.SAMPLER,
            RunOptions.GUIDE,
            RunOptions.TIMEOUT,
            RunOptions.SHARD,
            RunOptions.PREDICTIVE,
            RunOptions.FORECAST);

    private static final List<Option<?>> WITH_TABLE =
            List.of(RunOptions.PARAMS_FILE, RunOptions.WEIGHTS, RunOptions.WHERE, RunOptions.MODEL_COLUMN);

    /** Any other option serves every task. */
    private static final Map<Option<?>, Set<Task>> TASKS = Map.ofEntries(
            Map.entry(RunOptions.DRAWS, EnumSet.of(Task.INFER)),
            Map.entry(RunOptions.PREDICTIVE, EnumSet.of(Task.INFER)),
            Map.entry(RunOptions.FORECAST, EnumSet.of(Task.INFER)),
            Map.entry(RunOptions.SELF_CHECK, EnumSet.of(Task.INFER)),
            Map.entry(RunOptions.CASES, EnumSet.of(Task.VALIDATE, Task.CHOOSE)),
            Map.entry(RunOptions.CASE_ROWS, EnumSet.of(Task.VALIDATE)),
            Map.entry(RunOptions.DETAILS, ANALYSING),
            Map.entry(RunOptions.METHOD, EnumSet.of(Task.CHOOSE)),
            Map.entry(RunOptions.MODEL_WEIGHTS, EnumSet.of(Task.CHOOSE)),
            Map.entry(RunOptions.MODEL_COLUMN, EnumSet.of(Task.CHOOSE)),
            Map.entry(RunOptions.GROUPS, EnumSet.of(Task.CHOOSE)),
            Map.entry(RunOptions.LEAVE_OUT, EnumSet.of(Task.CHOOSE)),
            Map.entry(RunOptions.DERIVED, EnumSet.complementOf(EnumSet.of(Task.CHOOSE))),
            Map.entry(RunOptions.OUT, EnumSet.complementOf(EnumSet.of(Task.SIMULATE))));

    private final Request request;
    private final Estimator given;
    private final ProgressListener listener;
    private final Map<String, List<String>> notices = new LinkedHashMap<>();
    private final List<Warning> warnings = new ArrayList<>();

    @Inject
    Applicability(Request request, Estimator given, ProgressListener listener) {
        this.request = request;
        this.given = given;
        this.listener = listener;
    }

    /** For the result. */
    List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** Judges the options of the run, and the estimator's settings by {@code idle}, which says why one has no effect. */
    void check(Task task, Function<String, Optional<Idle>> idle) {
        Set<Task> possible = possible();
        if (!request.simulates()) {
            noModel();
        }
        for (Option<?> option : RunOptions.ALL) {
            OptionValues values = RunOptions.OF_MODEL.contains(option)
                    ? request.models().main().options()
                    : request.options();
            if (values.has(option)) {
                judge(option, values.where(option), task, possible);
            }
        }
        request.models().candidates().values().stream()
                .filter(spec -> spec.options().has(RunOptions.DERIVED))
                .forEach(spec -> report(
                        "derived", spec.options().where(RunOptions.DERIVED), "model choice infers no quantity", true));
        given.values().forEach((name, value) -> {
            if (!Assignments.text(value).equalsIgnoreCase("auto")) {
                (ANALYSING.contains(task)
                                ? idle.apply(name)
                                : Optional.of(new Idle(
                                        task == Task.TABULATE
                                                ? "there is no observation"
                                                : "this command only simulates",
                                        "",
                                        true)))
                        .ifPresent(why -> report(
                                name,
                                given.source(name),
                                why.reason(),
                                why.forOtherCommand()
                                        ? possible.size() > 1
                                        : isFlag(
                                                why.cause().isEmpty()
                                                        ? request.options().where(RunOptions.METHOD)
                                                        : given.source(why.cause()))));
            }
        });
        notices.forEach((reason, keys) -> listener.notice("Not used, since " + reason + ": " + Names.list(keys) + "."));
    }

    private Set<Task> possible() {
        if (!request.simulates()) {
            return ANALYSING;
        }
        Set<Task> tasks = request.models().main().name().text().isEmpty()
                ? EnumSet.noneOf(Task.class)
                : EnumSet.complementOf(EnumSet.of(Task.CHOOSE));
        if (!request.models().candidates().isEmpty()) {
            tasks.add(Task.CHOOSE);
        }
        return tasks;
    }

    private void noModel() {
        ModelSpec main = request.models().main();
        Stream.concat(Stream.of(main), request.models().candidates().values().stream())
                .filter(spec -> !spec.name().text().isEmpty() || spec.program() != null)
                .findFirst()
                .ifPresent(spec -> {
                    throw spec.name()
                            .error(
                                    "this names both a model and a table, and only one can give the simulations. Keep one.");
                });
    }

    private void judge(Option<?> option, String where, Task task, Set<Task> possible) {
        String key = option.key();
        Set<Task> tasks = option.equals(RunOptions.PARAMS) && request.simulates()
                ? EnumSet.of(Task.INFER, Task.VALIDATE, Task.TABULATE)
                : TASKS.getOrDefault(option, EnumSet.allOf(Task.class));
        boolean observedFile = request.get(RunOptions.OBSERVED).file() != null;
        // A cluster can also read a table's files.
        boolean ofCluster = option.equals(RunOptions.BACKEND) || option.equals(RunOptions.MASTER);
        if (!request.simulates()
                && (WITH_MODEL.contains(option)
                        || (ofCluster && request.objects().table() != null))) {
            report(key, where, "it is for a model, and this run reads a table", false);
        } else if (WITH_TABLE.contains(option)
                && (request.simulates() || (request.objects().table() != null && !option.equals(RunOptions.WHERE)))) {
            report(
                    key,
                    where,
                    "it is for a table in files, and this run "
                            + (request.simulates() ? "simulates its own" : "has one in memory"),
                    false);
        } else if (!tasks.contains(task)) {
            boolean elsewhere = !Collections.disjoint(tasks, possible);
            report(
                    key,
                    where,
                    task == Task.TABULATE && tasks.contains(Task.INFER)
                            ? "there is no observation"
                            : "it is for "
                                    + tasks.stream()
                                            .filter(other -> other != Task.TABULATE)
                                            .map(other -> other.commands)
                                            .collect(Collectors.joining(", "))
                                    + (elsewhere
                                            ? ""
                                            : tasks.contains(Task.CHOOSE)
                                                    ? ", which needs several models"
                                                    : ", of one model"),
                    elsewhere);
        } else if (option.equals(RunOptions.MASTER)
                && request.find(RunOptions.BACKEND).orElse("local").equalsIgnoreCase("local")
                && !bindsStages()) {
            report(key, where, "it is for a cluster, and no --backend is one", true);
        } else if (option.equals(RunOptions.DETAILS) && request.get(RunOptions.DETAILS) && !request.writesResults()) {
            report(key, where, "it adds to the results' folder, and no --out names one", false);
        } else if (option.equals(RunOptions.CASES)
                && task == Task.VALIDATE
                && request.options().has(RunOptions.CASE_ROWS)) {
            report(key, where, "the rows to hold out are listed", true);
        } else if (option.equals(RunOptions.OBSERVED_ROW) && !observedFile) {
            report(
                    key,
                    where,
                    "the observation is not in a file",
                    isFlag(request.options().where(RunOptions.OBSERVED)));
        } else if (option.equals(RunOptions.DECIMAL)
                && !observedFile
                && request.get(RunOptions.TABLE).isEmpty()) {
            // A replay.toml has its observation inline, and keeps this key.
            report(key, where, "no text file is read", true);
        } else if (option.equals(RunOptions.OBSERVED)
                && task == Task.SIMULATE
                && !observedFile
                && isFlag(where)
                && request.get(RunOptions.SAMPLER).equals(Defaults.SAMPLER)
                && !bindsStages()) {
            report(key, where, "rows from the prior do not depend on it", true);
        }
    }

    private boolean bindsStages() {
        return !request.get(RunOptions.MODULES).isEmpty()
                || !request.objects().modules().isEmpty();
    }

    private static boolean isFlag(String where) {
        return where.matches("--?[\\w-]+");
    }

    /** {@code excused} tells whether a key in a run file may stay. */
    private void report(String key, String where, String reason, boolean excused) {
        if (isFlag(where) || (!where.isEmpty() && !excused)) {
            throw new InputException(
                            (isFlag(where) ? "this" : key) + " cannot apply, since " + reason + ". Leave it out.")
                    .at(where);
        }
        if (excused) {
            notices.computeIfAbsent(reason, unused -> new ArrayList<>()).add(key);
        } else {
            warnings.add(new Warning("unused-option", "The option " + key + " had no effect, since " + reason + "."));
        }
    }
}
