package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.report.internal.document.RunSection;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.io.Disk;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** Parses a command, runs it, and turns whatever goes wrong into one line and an exit status. */
@Command(
        name = "abc",
        description = "Approximate Bayesian Computation for models with a simulator but no likelihood.",
        mixinStandardHelpOptions = true,
        scope = picocli.CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100)
public final class Main {
    static final int BAD_INPUT = 2;
    static final int FAILURE = 1;

    private Main() {}

    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        // What a simulator prints must not end up inside --json's output.
        System.setOut(System.err);
        // For libraries and plug-ins too.
        System.setProperty("java.io.tmpdir", Disk.temporaryFolders().toString());
        if (arguments.length > 0 && arguments[0].equals(Hosted.FLAG)) {
            System.exit(Hosted.run(out, Arrays.copyOfRange(arguments, 1, arguments.length)));
        }

        if (arguments.length == 2 && arguments[0].equals(Rehearsal.FLAG)) {
            System.exit(Rehearsal.run(Path.of(arguments[1])));
        }
        System.exit(run(new Terminal(out, err, Boolean.getBoolean("abc.terminal")), arguments));
    }

    static int run(Terminal terminal, String... arguments) {
        try {
            picocli.CommandLine line = commands(arguments.length == 0 ? "" : arguments[0]);
            Map<Action, Flags> flags = new HashMap<>();
            Memo<Boolean, Catalog> catalog = new Memo<>();
            addFlags(
                    line.getCommandSpec(),
                    flags,
                    () -> catalog.get(true, () -> Catalog.at(PluginPlaces.in(arguments))));
            line.setOut(terminal.out())
                    .setErr(terminal.err())
                    .setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true);
            picocli.CommandLine.ParseResult parsed = line.parseArgs(arguments);
            if (picocli.CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            List<picocli.CommandLine> chain = parsed.asCommandLineList();
            picocli.CommandLine last = chain.get(chain.size() - 1);
            if (!(last.getCommand() instanceof Action action)) {
                last.usage(terminal.err());
                return BAD_INPUT;
            }
            action.run(requireNonNull(flags.get(action)), terminal);
            return terminal.out().checkError() ? terminal.fail(FAILURE, "standard output cannot be written.") : 0;
        } catch (picocli.CommandLine.ParameterException e) {
            return terminal.fail(BAD_INPUT, usage(e));
        } catch (RuntimeException | OutOfMemoryError | LinkageError | StackOverflowError e) {
            if (System.getenv("ABC_DEBUG") != null) {
                e.printStackTrace(terminal.err());
            }
            return explain(terminal, e);
        } finally {
            terminal.out().flush();
        }
    }

    /** Only the command that is asked for is inspected, since reflection on all of them would slow every start. */
    private static picocli.CommandLine commands(String asked) {
        Map<String, Supplier<Object>> all = new LinkedHashMap<>();
        all.put("run", RunCommand::new);
        all.put("simulate", SimulateCommand::new);
        all.put("infer", InferCommand::new);
        all.put("validate", ValidateCommand::new);
        all.put("choose", ChooseCommand::new);
        all.put("stats", StatsCommand::new);
        all.put("bench", BenchCommand::create);
        all.put("plugins", PluginsCommand::new);
        all.put("new", NewCommand::new);
        picocli.CommandLine line = new picocli.CommandLine(new Main());
        all.forEach((name, command) -> {
            if (name.equals(asked) || !all.containsKey(asked)) {
                line.addSubcommand(name, command.get());
            }
        });
        return line;
    }

    private static void addFlags(CommandSpec command, Map<Action, Flags> flags, Supplier<Catalog> catalog) {
        if (command.userObject() instanceof Action action) {
            flags.put(action, new Flags(action, command, catalog));
        }
        command.subcommands().values().forEach(inner -> addFlags(inner.getCommandSpec(), flags, catalog));
    }

    private static String usage(picocli.CommandLine.ParameterException e) {
        String suggestion = e instanceof picocli.CommandLine.UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? " Did you mean " + unmatched.getSuggestions().get(0) + "?"
                : "";
        return String.valueOf(e.getMessage()).replaceFirst("\\.?$", ".") + suggestion + " See `"
                + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`.";
    }

    private static int explain(Terminal terminal, Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException || cause instanceof Abort) {
                return terminal.fail(cause instanceof Abort ? FAILURE : BAD_INPUT, String.valueOf(cause.getMessage()));
            }
            if (cause instanceof OutOfMemoryError) {
                return terminal.fail(
                        FAILURE,
                        "Java ran out of memory, having "
                                + (Runtime.getRuntime().maxMemory() >> 20)
                                + " MB. Give it more, as with ABC_MEMORY=16g, or use a smaller window (--accept) or fewer columns (--stats)."
                                + " A table from a pipe or a sequential sampler must fit, at 8 bytes a value. Stored simulations are kept.");
            }
        }
        String place = thrown.getStackTrace().length == 0 ? "" : " at " + thrown.getStackTrace()[0];
        return terminal.fail(
                FAILURE,
                "unexpected " + thrown + place
                        + ". This is a fault in abc or in a plug-in; ABC_DEBUG=1 shows the stack trace.");
    }

    static final class Version implements picocli.CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"abc " + RunSection.version()};
        }
    }
}
