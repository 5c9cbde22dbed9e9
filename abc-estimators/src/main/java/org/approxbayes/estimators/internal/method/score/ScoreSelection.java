package org.approxbayes.estimators.internal.method.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Summariser;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.Partition;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.Specification;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.method.paper.PaperSelection;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.summary.SemiAutomatic;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Target;

/**
 * Chooses the window, summaries, transformations, degree and variance correction by the held-out log score of the
 * posterior near the observation. One specification is found for the parameters jointly; a quantity then gets its own only if
 * that clearly predicts it better.
 */
public final class ScoreSelection {
    /** With fewer rows than this, no score could tell candidates apart. */
    private static final int FEWEST_ROWS = 150;

    /** Up to here, a window's rows are near the observation in each coordinate and not only on average. */
    private static final int FEW_DIMENSIONS = 4;
    /**
     * Standard errors by which a quantity's own fit must beat the shared one. Each quantity is a further chance to win
     * by luck, so it is above the margins within one search. Set by hand.
     */
    private static final double OWN_FIT = 1.5;
    /** Modes are sought in a window with rows enough to show a valley, and in one narrow enough not to fill it. */
    private static final int[] MODE_WINDOWS = {400, 150};

    /** A share of the sample beyond a bound that would shift the end of a 95% interval, by a fifth of its tail. */
    private static final double BEYOND_BOUND = 0.005;

    /** Rows enough to see such a share, as about ten of them. */
    private static final int BOUND_ROWS = 2000;

    private final Problem problem;
    private final Options options;
    private final int[] free;

    private ScoreSelection(Problem problem, int[] free) {
        this.problem = problem;
        this.options = problem.options();
        this.free = free;
    }

    /** The specification for the parameters together, and the rest of the search: for a quantity that needs its own. */
    public record Shared(Specification specification, Supplier<Decision.All> complete) {}

    public static Decision.All select(Problem problem) {
        return shared(problem).complete().get();
    }

    /** Falls back on the paper's recipe if there is nothing to score. */
    public static Shared shared(Problem problem) {
        List<Target> targets = problem.table().targets();
        int[] varying = Vectors.where(targets.size(), q -> varies(problem, q));
        int[] free = Arrays.stream(varying)
                .filter(q -> targets.get(q).role() != Target.Role.DERIVED)
                .toArray();
        if (varying.length == 0 || problem.table().rows() < FEWEST_ROWS) {
            warnOfModes(problem, 1, List.of());
            Decision.All paper = PaperSelection.select(problem);
            return new Shared(paper.shared(), () -> paper);
        }
        return new ScoreSelection(problem, free.length == 0 ? varying : free).select();
    }

    private static boolean varies(Problem problem, int target) {
        double[] values = problem.table().targets().get(target).values();
        return Arrays.stream(values).anyMatch(x -> x != values[0]);
    }

    private List<Summariser> summarisers(int dimension) {
        if (options.summariser != null) {
            return List.of(options.summariser);
        }
        return !options.summariesAuto || options.inverseBandwidth != null || options.radius != null || dimension == 1
                ? List.of()
                : problem.method().extensions().all(Summariser.class).stream()
                        .filter(Summariser::automatic)
                        .toList();
    }

    private Shared select() {
        List<Distances> transformed = CandidateSpaces.transformed(problem, free);
        problem.checked(
                options.windowFixed()
                        ? problem.window(
                                transformed.get(0).space, problem.method().kernel())
                        : Window.nearest(transformed.get(0).squares, FEWEST_ROWS, Kernels.UNIFORM, row -> 1));
        CandidateSearch search = new CandidateSearch(problem, free, Partition.WHOLE);
        Candidate best = search.amongSpaces(transformed, null);
        Distances base = best.distances;
        Map<Boolean, List<Summariser>> byReach =
                summarisers(base.dimension()).stream().collect(Collectors.partitioningBy(Summariser::global));
        List<Distances> summarised = new ArrayList<>(
                roomy(CandidateSpaces.summarised(problem, base, byReach.getOrDefault(false, List.of()), free)));
        if (!summarised.isEmpty()) {
            best = search.amongSpaces(summarised, options.summariser != null ? null : best);
        }
        // Global summarisers are costly, and have nothing to add where one linear fit will do.
        if (options.summariser != null
                || search.wholeTable(transformed.get(0), best).isEmpty()) {
            List<Distances> global = roomy(
                    CandidateSpaces.global(problem, transformed.get(0), byReach.getOrDefault(true, List.of()), free));
            best = global.isEmpty() ? best : search.amongSpaces(global, options.summariser != null ? null : best);
            summarised.addAll(global);
        }
        boolean forced = options.summariser != null && !summarised.isEmpty();
        List<Distances> all = forced
                ? summarised
                : Stream.concat(transformed.stream(), summarised.stream()).toList();
        Collection<Partition> splits = partitions(all);
        for (Partition split : splits) {
            if (options.modes != null && split.parts() != options.modes) {
                continue;
            }
            CandidateSearch within = new CandidateSearch(problem, free, split);
            Candidate entry = within.amongSpaces(
                    Stream.concat(Stream.of(best.distances), all.stream())
                            .distinct()
                            .toList(),
                    null);
            // Modes that the rows show are believed unless the score objects; more modes than that must earn their
            // place.
            if (options.modes != null
                    || within.difference(entry, best)
                            .wins(best.specification.modes().parts() == 1 ? -1 : 1)) {
                search = within;
                best = entry;
            }
        }
        Partition modes = best.specification.modes();
        warnOfModes(problem, modes.parts(), splits);
        best = search.amongForms(best);
        Optional<Candidate> whole = forced ? Optional.empty() : search.wholeTable(transformed.get(0), best);
        Candidate shared = whole.orElse(best);
        String reason = whole.isPresent()
                ? "One linear fit to the whole table predicts held-out rows as well as any smaller window."
                : modes.parts() == 1
                        ? "It has the best held-out log score for the parameters together."
                        : "The posterior has " + modes.parts() + " modes, so nothing is adjusted across them; "
                                + (options.modes != null
                                        ? "their number is as given."
                                        : shared.specification.adjusts()
                                                ? "adjusting within each scores clearly better than not adjusting."
                                                : "adjusting within each gains nothing clear.");
        Decision joint = decision(search, shared, reason);
        return new Shared(joint.specification(), () -> complete(joint, shared, base, transformed.get(0)));
    }

    private Decision.All complete(Decision joint, Candidate shared, Distances base, Distances plain) {
        boolean alone =
                shared.specification.modes().parts() == 1 && problem.links().size() > 1;
        List<Decision> each = problem.workers()
                .map(
                        problem.links().size(),
                        q -> alone && varies(problem, q)
                                ? own(q, shared, base, plain).orElse(joint)
                                : joint);
        each.forEach(decision -> problem.checked(decision.specification().window()));
        return new Decision.All(each, joint.specification(), ScoreEstimator.NAME, true);
    }

    private static void warnOfModes(Problem problem, int used, Collection<Partition> found) {
        Integer asked = problem.options().modes;
        if (asked != null && asked != used) {
            problem.warn(
                    "modes-not-found",
                    "The rows near the observation do not split into " + asked + " modes, so they were treated as one."
                            + (found.isEmpty()
                                    ? ""
                                    : " They split into "
                                            + Names.list(found.stream()
                                                    .map(split -> Integer.toString(split.parts()))
                                                    .toList())
                                            + ".")
                            + " Set --modes to auto, or simulate more.");
        }
    }

    private static List<Distances> roomy(List<Distances> spaces) {
        return spaces.stream().filter(space -> space.finite >= FEWEST_ROWS / 3).toList();
    }

    /** The ways in which the nearest rows of any space split into modes, one for each number of modes, fewest first. */
    private Collection<Partition> partitions(List<Distances> spaces) {
        int[] continuous = Arrays.stream(free)
                .filter(q -> !problem.table().targets().get(q).support().discrete())
                .toArray();
        Map<Integer, Partition> found = new TreeMap<>();
        for (Distances space : continuous.length == 0 ? List.<Distances>of() : spaces) {
            Arrays.stream(MODE_WINDOWS)
                    .filter(size -> size <= space.finite / 2)
                    .mapToObj(size -> Modes.find(problem, space.nearest(size), continuous))
                    .filter(partition -> partition.parts() > 1)
                    .forEach(partition ->
                            found.merge(partition.parts(), partition, (a, b) -> b.clarity() > a.clarity() ? b : a));
        }
        return found.values();
    }

    private Optional<Decision> own(int target, Candidate shared, Distances base, Distances plain) {
        int[] only = {target};
        CandidateSearch search = new CandidateSearch(problem, only, Partition.WHOLE);
        List<Summariser> summarisers = summarisers(base.dimension()).stream()
                .filter(s -> options.summariser != null ? !s.global() : s instanceof SemiAutomatic)
                .toList();
        List<Distances> spaces = new ArrayList<>(roomy(CandidateSpaces.summarised(problem, base, summarisers, only)));
        // In many dimensions no row is near the observation in any one of them, so the score could not judge a margin
        // there.
        if (spaces.isEmpty() || shared.specification.space().dimension() <= FEW_DIMENSIONS) {
            spaces.add(0, shared.distances);
        }
        Candidate local = search.amongForms(search.amongSpaces(spaces, null));
        Candidate best = options.summariser != null
                ? local
                : search.wholeTable(plain, local).orElse(local);
        Candidate incumbent = shared.margin(target);
        search.compared.add(incumbent);
        boolean derived = Arrays.stream(free).noneMatch(q -> q == target);
        // A shared specification is least to be trusted against a bound, and most when it took the whole table.
        boolean wholeTable =
                best.specification.window().size() == problem.table().rows();
        double errors = derived || (wholeTable && nearBound(target, shared.specification))
                ? 0
                : !wholeTable
                                && shared.specification.window().size()
                                        == problem.table().rows()
                        ? OWN_FIT + 1
                        : OWN_FIT;
        return search.difference(best, incumbent).wins(errors)
                ? Optional.of(decision(
                        search,
                        best,
                        "It predicts this quantity's held-out values better than the recipe shared by all does."))
                : Optional.empty();
    }

    /** Whether the posterior, under a linear adjustment in the specification's window, reaches a bound of the support. */
    private boolean nearBound(int target, Specification specification) {
        Window window = specification
                .window()
                .subset(Vectors.smallest(
                        Vectors.gather(
                                problem.cloud().uniforms(),
                                specification.window().rows()),
                        BOUND_ROWS));
        WindowRows rows = problem.rows(
                specification.space(),
                window,
                Collections.nCopies(problem.links().size(), Link.NONE),
                new int[] {target});
        double[] moved = new LocalModel(rows, new Polynomial.Linear(), false)
                .move(rows.statistics(), rows.responses())
                .values()[0];
        Support support = problem.table().targets().get(target).support();
        return Vectors.mean(
                        Vectors.map(moved, x -> x < support.lower() || x > support.upper() ? 1 : 0), window.weights())
                > BEYOND_BOUND;
    }

    /** A costly adjustment that the user named takes over the window and space that were chosen for a linear one. */
    private Decision decision(CandidateSearch search, Candidate chosen, String reason) {
        Specification found = chosen.specification;
        Adjustment adjustment = options.adjustment == null
                ? found.adjustment()
                : PaperSelection.affordable(problem, options.adjustment, found.space(), found.window());
        boolean heteroscedastic = found.heteroscedastic();
        boolean adjusts = heteroscedastic || !(adjustment instanceof Polynomial.None);
        Specification specification = new Specification(
                found.space(),
                found.window(),
                adjustment,
                heteroscedastic,
                found.links(),
                adjusts ? found.modes() : Partition.WHOLE);
        Supplier<List<Decision.Score>> scores = () -> Stream.concat(Stream.of(chosen), search.compared.stream())
                .distinct()
                .map(candidate -> {
                    Specification other = candidate.specification;
                    ScoreDifference difference = search.difference(chosen, candidate);
                    boolean cut = !other.links().equals(problem.links()) && other.adjusts();
                    return new Decision.Score(
                            other.window().size() + " rows; " + other.describeAdjustment()
                                    + (cut ? ", cut at the support" : "") + "; "
                                    + Names.line(other.describeSpace(), 70),
                            Map.of("standard_error", Numbers.show(difference.error(), 2)),
                            difference.gain(),
                            candidate.equals(chosen));
                })
                .toList();
        return new Decision(specification, reason, () -> Map.of(Decision.Criterion.HELD_OUT, scores.get()));
    }
}
