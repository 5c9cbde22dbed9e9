package org.approxbayes.estimators.internal.method.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.estimators.internal.method.local.Partition;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.Specification;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.regression.InverseLinear;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Excerpt;
import org.approxbayes.tables.internal.table.Target;
import org.jspecify.annotations.Nullable;

/** Searches for the specification with the best held-out score for some targets, one kind of choice at a time. */
final class CandidateSearch {
    // The next five are margins, in standard errors of a paired difference in score. Their order has the reasons given;
    // their sizes were set by hand. None is a significance level: a wrong pick between two
    // candidates that score alike costs little.

    /** For another space to win. It fits no more coefficients than the incumbent, so weak evidence suffices. */
    private static final double NEW_SPACE = 0.5;

    /** For a richer form to win: the one-standard-error rule, by which the simpler of two like models is kept. */
    private static final double RICHER = 1;

    /** For adjustment within modes to win. The modes were found on the rows that judge them, which flatters it. */
    private static final double WITHIN_MODES = 2.5;

    /** By which a larger window may lose and still be taken, since its sample is smoother than the score shows. */
    private static final double LARGER = 0.7;

    /** The same for the whole table, which has to hold out against every smaller window at once. */
    private static final double WHOLE = 2;

    /** Rows times coefficients in one fit: 320 MB of terms. */
    private static final long MOST_TERM_VALUES = 40_000_000;

    /** On a weighted table, a window must be worth this share of the rows that it needs. The kernel alone costs a quarter or more. */
    private static final double LEAST_EFFECTIVE = 0.6;

    /** The walk to larger windows ends once it is behind by this much log score and this many errors: bias only grows. */
    private static final double FAR_BEHIND = 0.1;

    private static final double SURELY_BEHIND = 4;

    /** Each space that stays costs a search over all window sizes. */
    private static final int SHORTLIST = 3;
    /** Mid-way, on a log scale, between the smallest window and a usual table. */
    private static final int SCREENING_ROWS = 900;
    /** A smaller window leaves too few rows in the tails of a 95% interval. */
    private static final int SMALLEST = 100;
    /** By this size the Monte Carlo error is 0.002 SD, and more rows only cost time. */
    private static final int LARGEST = 200_000;
    /** A fit then narrows the residuals by about 4%, and a fold's by 6%. */
    private static final int ROWS_PER_COEFFICIENT = 12;
    /** A quadratic in 14 statistics. The cost of a fit grows with the square of this. */
    private static final int MOST_COEFFICIENTS = 130;

    /** What is fitted in a window. */
    private record Form(Adjustment adjustment, boolean heteroscedastic, List<Link> links) {}

    private final Problem problem;
    private final Options options;
    private final int[] targets;
    private final Partition modes;
    private final List<List<Link>> linkChoices;

    private final Map<List<Object>, Candidate> candidates = new ConcurrentHashMap<>();
    private final Map<List<Candidate>, ScoreDifference> differences = new ConcurrentHashMap<>();
    /** The best window of each space and form that was tried. */
    final Set<Candidate> compared = new LinkedHashSet<>();

    CandidateSearch(Problem problem, int[] targets, Partition modes) {
        this.problem = problem;
        this.options = problem.options();
        this.targets = targets;
        this.modes = modes;
        // Cutting off at the support, in place of a link, leaves a linear model linear.
        List<Link> flat = IntStream.range(0, problem.links().size())
                .mapToObj(q -> {
                    Target target = problem.table().targets().get(q);
                    return Arrays.stream(targets).anyMatch(t -> t == q)
                                    && options.links.fixed(target).isEmpty()
                                    && !problem.links().get(q).isFlat()
                            ? Link.flat(target.support())
                            : problem.links().get(q);
                })
                .toList();
        this.linkChoices = Stream.of(problem.links(), flat).distinct().toList();
    }

    ScoreDifference difference(Candidate challenger, Candidate incumbent) {
        if (challenger.equals(incumbent)) {
            return new ScoreDifference(0, 0);
        }
        ScoreDifference known = differences.get(List.of(challenger, incumbent));
        if (known != null) {
            return known;
        }
        ScoreDifference difference = ScoreDifference.of(challenger, incumbent, problem.table());
        differences.put(List.of(challenger, incumbent), difference);
        return difference;
    }

    private boolean adjustmentsOpen() {
        return options.adjustment == null;
    }

    /** Spaces are compared under this: linear where there are rows enough, unless the user has said otherwise. */
    private Form firstForm(Distances space, List<Link> links) {
        Adjustment given = options.adjustment;
        Form linear = new Form(
                given != null && given.automatic() ? given : new Polynomial.Linear(),
                Boolean.TRUE.equals(options.heteroscedastic),
                links);
        return sizes(space, linear).isEmpty() ? new Form(new Polynomial.None(), false, links) : linear;
    }

    /** The best of some spaces, each at its best window and link; {@code incumbent} stays unless one beats it. */
    Candidate amongSpaces(List<Distances> offered, @Nullable Candidate incumbent) {
        List<Distances> spaces =
                shortlist(offered, incumbent == null ? problem.links() : incumbent.specification.links());
        List<List<Link>> links = incumbent == null ? linkChoices : List.of(incumbent.specification.links());
        List<Candidate> entries = problem.workers().map(spaces.size() * links.size(), i -> {
            Distances space = spaces.get(i / links.size());
            return bestWindow(space, firstForm(space, links.get(i % links.size())));
        });
        return bestOf(incumbent, entries, NEW_SPACE);
    }

    /** Of many spaces, those that do best against the first at one middling window size. */
    private List<Distances> shortlist(List<Distances> spaces, List<Link> links) {
        if (spaces.size() <= SHORTLIST) {
            return spaces;
        }
        List<Candidate> trials = spaces.stream()
                .map(space -> {
                    Form form = firstForm(space, links);
                    List<Integer> sizes = sizesOrFallback(space, form);
                    return candidate(
                            space,
                            form,
                            sizes.stream()
                                    .filter(size -> size >= SCREENING_ROWS)
                                    .findFirst()
                                    .orElse(sizes.get(sizes.size() - 1)));
                })
                .toList();
        double[] losses =
                problem
                        .workers()
                        .map(
                                trials.size(),
                                i -> -difference(trials.get(i), trials.get(0)).gain())
                        .stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray();
        return Arrays.stream(Vectors.smallest(losses, SHORTLIST))
                .sorted()
                .mapToObj(spaces::get)
                .toList();
    }

    private List<Integer> sizesOrFallback(Distances space, Form form) {
        List<Integer> sizes = sizes(space, form);
        return sizes.isEmpty()
                ? List.of(options.windowFixed() ? 0 : Math.min(space.finite, Math.max(SMALLEST / 2, space.finite / 4)))
                : sizes;
    }

    private Candidate bestOf(@Nullable Candidate incumbent, List<Candidate> entries, double errors) {
        compared.addAll(entries);
        Candidate best = incumbent == null ? entries.get(0) : incumbent;
        for (Candidate entry : entries) {
            best = difference(entry, best).wins(errors) ? entry : best;
        }
        return best;
    }

    /** The best adjustment, variance correction and link in the incumbent's space, each at its best window. */
    Candidate amongForms(Candidate incumbent) {
        Specification specification = incumbent.specification;
        Distances space = incumbent.distances;
        int d = space.dimension();
        List<Adjustment> adjustments = adjustmentsOpen()
                ? problem.method().automaticAdjustments(d).stream()
                        .filter(a -> a.coefficients(d) <= Math.max(MOST_COEFFICIENTS, d + 1))
                        .toList()
                : List.of(specification.adjustment());
        List<Boolean> corrections = options.heteroscedastic != null
                ? List.of(options.heteroscedastic)
                : adjustmentsOpen() ? List.of(false, true) : List.of(false);
        List<Form> forms = adjustments.stream()
                .flatMap(a -> corrections.stream()
                        .filter(h -> !h || a.coefficients(d) > 1 || corrections.size() == 1)
                        .map(h -> new Form(a, h, specification.links())))
                .filter(form -> !sizes(space, form).isEmpty())
                .toList();
        if (forms.isEmpty()) {
            return incumbent;
        }
        List<Candidate> entries = problem.workers()
                .map(
                        forms.size(),
                        i -> bestWindow(
                                space,
                                forms.get(i),
                                forms.get(i).adjustment().coefficients(d) > 1
                                        ? specification.window().size() / 2
                                        : 0));
        Candidate best = bestOf(incumbent, entries, RICHER);
        Specification chosen = best.specification;
        best = bestOf(
                best,
                linkChoices.stream()
                        .filter(links -> !links.equals(chosen.links()) && chosen.adjusts())
                        .map(links -> bestWindow(
                                space,
                                new Form(chosen.adjustment(), chosen.heteroscedastic(), links),
                                chosen.window().size() / 4))
                        .toList(),
                RICHER);
        best = bestOf(
                best,
                inverse().stream()
                        .filter(form -> !sizes(space, form).isEmpty())
                        .map(form -> bestWindow(space, form, chosen.window().size() / 2))
                        .toList(),
                RICHER);
        Candidate plain = entries.get(0);
        return modes.parts() > 1
                        && !plain.specification.adjusts()
                        && !difference(best, plain).wins(WITHIN_MODES)
                ? plain
                : best;
    }

    /** The inverse fit, where there is a bound to cut at and the user has left the adjustment open. */
    private Optional<Form> inverse() {
        boolean open = adjustmentsOpen() && linkChoices.size() > 1 && !Boolean.TRUE.equals(options.heteroscedastic);
        return open ? Optional.of(new Form(new InverseLinear(), false, linkChoices.get(1))) : Optional.empty();
    }

    /** One linear fit to the whole table, if neither the incumbent nor any smaller window is clearly better. */
    Optional<Candidate> wholeTable(Distances plain, Candidate incumbent) {
        if (options.windowFixed()
                || modes.parts() > 1
                || plain.finite > LARGEST
                || !firstForm(plain, problem.links()).adjustment().name().equals(new Polynomial.Linear().name())) {
            return Optional.empty();
        }
        List<Candidate> wholes = linkChoices.stream()
                .map(links -> candidate(plain, firstForm(plain, links), plain.finite))
                .toList();
        Candidate whole = bestOf(
                bestOf(null, wholes, 0),
                inverse().stream()
                        .map(form -> candidate(plain, form, plain.finite))
                        .toList(),
                RICHER);
        Form form =
                new Form(new Polynomial.Linear(), whole.specification.heteroscedastic(), whole.specification.links());
        boolean beaten = difference(incumbent, whole).wins(WHOLE)
                || sizes(plain, form).stream()
                        .anyMatch(size ->
                                difference(candidate(plain, form, size), whole).wins(WHOLE + 0.5));
        return beaten ? Optional.empty() : Optional.of(whole);
    }

    private Candidate bestWindow(Distances space, Form form) {
        return bestWindow(space, form, 0);
    }

    /** Each window is compared with the next smaller one, where both apply; the gains add up to a curve, whose peak wins. */
    private Candidate bestWindow(Distances space, Form form, int atLeast) {
        List<Integer> all = sizesOrFallback(space, form);
        List<Integer> sizes = all.stream()
                .filter(size -> size >= Math.min(atLeast, all.get(all.size() - 1)))
                .toList();
        Candidate previous = candidate(space, form, sizes.get(0));
        Candidate best = previous;
        double sinceBest = 0;
        double variance = 0;
        for (int size : sizes.subList(1, sizes.size())) {
            Candidate next = candidate(space, form, size);
            if (next.specification.window().size()
                    == previous.specification.window().size()) {
                continue;
            }
            ScoreDifference step = difference(next, previous);
            sinceBest += step.gain();
            variance += step.error() * step.error();
            if (sinceBest + LARGER * Math.sqrt(variance) >= 0) {
                best = next;
                sinceBest = Math.min(0, sinceBest) / 2;
                variance = 0;
            } else if (sinceBest < -FAR_BEHIND && sinceBest < -SURELY_BEHIND * Math.sqrt(variance)) {
                break;
            }
            previous = next;
        }
        return best;
    }

    /** The window sizes that a form can be tried at, ascending by factors of two; 0 stands for the user's own. */
    private List<Integer> sizes(Distances space, Form form) {
        int d = space.dimension();
        long coefficients = form.adjustment().coefficients(d) + (form.heteroscedastic() ? d : 0L);
        long needed = ROWS_PER_COEFFICIENT * coefficients * modes.parts();
        if (options.windowFixed()) {
            return window(space, 0).weighty() >= Math.min(needed, Problem.COMFORTABLE * coefficients)
                    ? List.of(0)
                    : List.of();
        }
        List<Integer> sizes = new ArrayList<>();
        Excerpt excerpt = problem.table().excerpt();
        long terms = Math.min(MOST_TERM_VALUES, excerpt == null ? Long.MAX_VALUE : excerpt.termValues());
        int largest = (int) Math.min(space.finite, Math.min(LARGEST, terms / coefficients));
        for (int size = largest; size >= Math.max(needed, Math.min(SMALLEST, largest / 2)); size /= 2) {
            // Importance weights can leave a window worth far fewer rows than it holds.
            if (problem.table().weights() != null
                    && size < largest
                    && Vectors.effectiveSize(window(space, size).weights())
                            < LEAST_EFFECTIVE * Math.max(needed, SMALLEST)) {
                break;
            }
            sizes.add(0, size);
        }
        return sizes;
    }

    private Window window(Distances space, int size) {
        return space.window(problem, size);
    }

    private Candidate candidate(Distances space, Form form, int size) {
        return candidates.computeIfAbsent(
                List.of(space.space, form.adjustment().name(), form.heteroscedastic(), form.links(), size),
                key -> new Candidate(
                        problem,
                        new Specification(
                                space.space,
                                window(space, size),
                                form.adjustment(),
                                form.heteroscedastic(),
                                form.links(),
                                modes),
                        space,
                        targets));
    }
}
