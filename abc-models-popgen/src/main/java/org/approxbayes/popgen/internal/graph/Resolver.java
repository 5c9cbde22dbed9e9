package org.approxbayes.popgen.internal.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.approxbayes.api.Parameters;

/** Fills in what a Demes file leaves implied and checks its rules, for one draw. It follows version 1.0 of the specification. */
final class Resolver {
    /** For sums that are 1 but for rounding. */
    private static final double ROUNDING = 1e-9;

    private final DemesFile file;
    private final Parameters parameters;
    private final List<Graph.Deme> demes = new ArrayList<>();
    private final List<Graph.Migration> migrations = new ArrayList<>();
    private int passed;

    Resolver(DemesFile file, Parameters parameters) {
        this.file = file;
        this.parameters = parameters;
    }

    Graph graph() throws Impossible {
        boolean generations = file.about.timeUnits().equals("generations");
        require(
                generations || file.top.has("generation_time"),
                file.top,
                "generation_time is needed unless time_units is generations");
        double generationTime = number(file.top, "generation_time", 1);
        require(
                !generations || generationTime == 1,
                file.top,
                "generation_time must be 1 if time_units is generations");
        for (DemesFile.Deme deme : file.demes) {
            demes.add(deme(deme));
        }
        for (Entry migration : file.migrations) {
            migrations(migration);
        }
        List<Graph.Pulse> pulses = new ArrayList<>();
        checkUnused(file.pulseDefaults);
        for (Entry pulse : file.pulses) {
            pulses.add(pulse(pulse));
        }
        pulses.sort(Comparator.comparingDouble(pulse -> -pulse.time()));
        return new Graph(file.about, generationTime, demes, migrations, pulses);
    }

    private void require(boolean holds, Entry entry, String rule) throws Impossible {
        if (!holds) {
            throw new Impossible(entry.place()::error, rule, passed);
        }
        passed++;
    }

    private double number(Entry entry, String key, double otherwise) throws Impossible {
        List<Amount> given = entry.numbers(key);
        return given.isEmpty() ? otherwise : given.get(0).at(parameters, passed++);
    }

    /** The positions of distinct demes that have been resolved. */
    private int[] positions(Entry entry, List<String> names) throws Impossible {
        int[] positions = new int[names.size()];
        for (int k = 0; k < positions.length; k++) {
            while (positions[k] < demes.size()
                    && !demes.get(positions[k]).name().equals(names.get(k))) {
                positions[k]++;
            }
            if (positions[k] == demes.size()) {
                require(false, entry, names.get(k) + " must be a deme that is listed before this");
            }
            require(names.indexOf(names.get(k)) == k, entry, "no deme may be named twice here");
        }
        return positions;
    }

    private List<Graph.Share> shares(Entry entry, int[] from) throws Impossible {
        List<Amount> proportions = entry.numbers("proportions");
        require(proportions.size() == from.length, entry, "proportions needs one number for each ancestor or source");
        List<Graph.Share> shares = new ArrayList<>();
        for (int k = 0; k < from.length; k++) {
            shares.add(new Graph.Share(from[k], proportions.get(k).at(parameters, passed++)));
        }
        return shares;
    }

    private static double total(List<Graph.Share> shares) {
        double total = 0;
        for (Graph.Share share : shares) {
            total += share.proportion();
        }
        return total;
    }

    private Graph.Deme deme(DemesFile.Deme deme) throws Impossible {
        Entry entry = deme.entry();
        int[] ancestors = positions(entry, entry.names("ancestors"));
        List<Graph.Share> shares = ancestors.length == 1 && !entry.has("proportions")
                ? List.of(new Graph.Share(ancestors[0], 1))
                : shares(entry, ancestors);
        require(shares.isEmpty() || Math.abs(total(shares) - 1) <= ROUNDING, entry, "proportions must sum to 1");
        require(
                ancestors.length < 2 || entry.has("start_time"),
                entry,
                "a deme with several ancestors needs a start_time");
        double start = number(
                entry,
                "start_time",
                ancestors.length == 0
                        ? Double.POSITIVE_INFINITY
                        : demes.get(ancestors[0]).end());
        require(
                ancestors.length > 0 || Double.isInfinite(start),
                entry,
                "a deme with a finite start_time needs ancestors");
        require(start > 0, entry, "a deme whose ancestor lasts to the present needs a start_time");
        for (int ancestor : ancestors) {
            require(demes.get(ancestor).existsAt(start), entry, "a deme's ancestors must exist at its start_time");
        }
        List<Graph.Epoch> epochs = new ArrayList<>();
        for (Entry epoch : deme.epochs()) {
            require(
                    epoch.has("end_time") || epochs.size() == deme.epochs().size() - 1,
                    epoch,
                    "every epoch but the last needs an end_time");
            Graph.Epoch before = epochs.isEmpty() ? null : epochs.get(epochs.size() - 1);
            epochs.add(
                    before == null
                            ? epoch(epoch, start, number(epoch, "end_size", Double.NaN))
                            : epoch(epoch, before.end(), before.endSize()));
        }
        return new Graph.Deme(deme.name(), entry.text("description", ""), shares, epochs);
    }

    private Graph.Epoch epoch(Entry entry, double start, double impliedSize) throws Impossible {
        double startSize = number(entry, "start_size", impliedSize);
        require(!Double.isNaN(startSize), entry, "a deme's first epoch needs a start_size");
        double endSize = number(entry, "end_size", startSize);
        double end = number(entry, "end_time", 0);
        require(end < start, entry, "an epoch must end after it starts");
        Graph.Curve curve =
                Graph.Curve.valueOf(entry.text("size_function", startSize == endSize ? "CONSTANT" : "EXPONENTIAL"));
        require(startSize == endSize || curve != Graph.Curve.CONSTANT, entry, "a constant epoch must keep its size");
        require(
                startSize == endSize || Double.isFinite(start),
                entry,
                "an epoch without a beginning must keep its size");
        return new Graph.Epoch(
                start,
                end,
                startSize,
                endSize,
                curve,
                number(entry, "selfing_rate", 0),
                number(entry, "cloning_rate", 0));
    }

    private void migrations(Entry entry) throws Impossible {
        boolean symmetric = entry.has("demes");
        require(
                symmetric
                        ? !entry.has("source")
                                && !entry.has("dest")
                                && entry.names("demes").size() > 1
                        : entry.has("source") && entry.has("dest"),
                entry,
                "a migration needs either a source and a dest, or a list of two or more demes");
        require(entry.has("rate"), entry, "a migration needs a rate");
        int[] between = positions(
                entry, symmetric ? entry.names("demes") : List.of(entry.text("source", ""), entry.text("dest", "")));
        for (int i = 0; i < between.length; i++) {
            for (int j = symmetric ? 0 : i + 1; j < between.length; j++) {
                if (i != j) {
                    migration(entry, between[i], between[j]);
                }
            }
        }
    }

    private void migration(Entry entry, int source, int dest) throws Impossible {
        double earliest = Math.min(demes.get(source).start(), demes.get(dest).start());
        double latest = Math.max(demes.get(source).end(), demes.get(dest).end());
        Graph.Migration added = new Graph.Migration(
                source,
                dest,
                number(entry, "start_time", earliest),
                number(entry, "end_time", latest),
                number(entry, "rate", 0));
        require(
                earliest > latest && added.start() <= earliest && added.end() >= latest,
                entry,
                "both demes must exist throughout a migration");
        require(added.end() < added.start(), entry, "a migration must end after it starts");
        for (Graph.Migration other : migrations) {
            require(
                    other.source() != source
                            || other.dest() != dest
                            || other.end() >= added.start()
                            || added.end() >= other.start(),
                    entry,
                    "two migrations from one deme to another cannot overlap in time");
        }
        migrations.add(added);
        // The sum is largest at the end of one of them.
        for (Graph.Migration other : migrations) {
            if (other.dest() == dest) {
                require(
                        inflow(dest, other.end()) <= 1 + ROUNDING,
                        entry,
                        "the rates of migration into a deme cannot sum to over 1");
            }
        }
    }

    private double inflow(int dest, double time) {
        double sum = 0;
        for (Graph.Migration migration : migrations) {
            sum += migration.dest() == dest && migration.actsAt(time) ? migration.rate() : 0;
        }
        return sum;
    }

    private Graph.Pulse pulse(Entry entry) throws Impossible {
        require(
                !entry.names("sources").isEmpty() && entry.has("dest") && entry.has("time") && entry.has("proportions"),
                entry,
                "a pulse needs sources, a dest, a time and proportions");
        require(
                !entry.names("sources").contains(entry.text("dest", "")),
                entry,
                "a pulse's dest cannot be among its sources");
        int dest = positions(entry, entry.names("dest"))[0];
        List<Graph.Share> sources = shares(entry, positions(entry, entry.names("sources")));
        require(total(sources) <= 1 + ROUNDING, entry, "a pulse's proportions cannot sum to over 1");
        double time = number(entry, "time", 0);
        require(
                demes.get(dest).start() >= time && time > demes.get(dest).end(),
                entry,
                "a pulse's dest must exist just after its time");
        for (Graph.Share source : sources) {
            require(demes.get(source.deme()).existsAt(time), entry, "a pulse's sources must exist at its time");
        }
        return new Graph.Pulse(sources, dest, time);
    }

    /** Defaults must be valid even where nothing uses them. */
    private void checkUnused(Entry pulse) throws Impossible {
        require(
                pulse.has("sources") != pulse.names("sources").isEmpty()
                        && pulse.has("proportions")
                                != pulse.numbers("proportions").isEmpty(),
                pulse,
                "a pulse's sources and proportions cannot be empty");
        require(
                total(shares(pulse, new int[pulse.numbers("proportions").size()])) <= 1 + ROUNDING,
                pulse,
                "a pulse's proportions cannot sum to over 1");
    }
}
