package org.approxbayes.estimators.internal.method.options;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/**
 * The parameter transformations that the user asked for. Each is a function of the quantity's support, or empty for auto.
 *
 * @param others for the quantities that are not named
 * @param settings where to point in an error
 */
public record LinkChoice(
        Map<String, Optional<Function<Support, Link>>> named,
        Optional<Function<Support, Link>> others,
        Settings settings) {
    static final LinkChoice AUTO = new LinkChoice(Map.of(), Optional.empty(), Settings.DEFAULTS);

    private static final String CUT = "cut";

    /** One word for all quantities, or a list, which leaves those that it does not name untransformed. */
    static LinkChoice read(Object given) {
        if (Options.is(given, "none") || Options.is(given, CUT)) {
            return new LinkChoice(Map.of(), one(given), Settings.DEFAULTS);
        }
        Map<String, Optional<Function<Support, Link>>> named = new LinkedHashMap<>();
        Assignments.pairs(given).forEach((name, link) -> named.put(name, one(link)));
        return named.isEmpty() ? AUTO : new LinkChoice(named, one("none"), Settings.DEFAULTS);
    }

    private static Optional<Function<Support, Link>> one(Object given) {
        return Options.is(given, CUT)
                ? Optional.of(Link::flat)
                : Link.parse(Assignments.text(given)).map(link -> support -> link);
    }

    /** With {@code cutIfUnset}, every quantity is cut at its support if the user has said nothing. */
    LinkChoice from(Settings source, boolean cutIfUnset) {
        return new LinkChoice(named, cutIfUnset && equals(AUTO) ? one(CUT) : others, source);
    }

    /** The link that the user settled for a target, if any. */
    public Optional<Link> fixed(Target target) {
        List<String> names = List.copyOf(named.keySet());
        int index = Names.find(names, target.name());
        return (index < 0 ? others : requireNonNull(named.get(names.get(index))))
                .map(link -> link.apply(target.support()));
    }

    /** The link of each target: as the user set it, or else as its support suggests. */
    public List<Link> of(Table table) {
        // A name stands for the one target that it matches best, not also for one that differs from that in case alone.
        Map<Integer, Link> given = new HashMap<>();
        named.forEach((name, link) -> link.ifPresent(chosen -> {
            int q = Names.require(table.targetNames(), name, "parameter");
            given.put(q, checked(chosen.apply(table.targets().get(q).support()), table, q));
        }));
        return IntStream.range(0, table.targets().size())
                .mapToObj(q -> {
                    Target target = table.targets().get(q);
                    return Objects.requireNonNullElseGet(
                            given.get(q),
                            () -> fixed(target).isPresent()
                                    ? others.orElseThrow().apply(target.support())
                                    : Link.inside(target.support(), target.values()));
                })
                .toList();
    }

    private Link checked(Link link, Table table, int q) {
        Target target = table.targets().get(q);
        for (int i = 0; i < table.rows(); i++) {
            if (!(target.values()[i] > link.lower() && target.values()[i] < link.upper())) {
                throw settings.error(
                        Options.PARAMETER_TRANSFORM,
                        target.name() + " is " + Numbers.exact(target.values()[i]) + " in row " + table.number(i)
                                + ", outside the domain of " + link.name() + ". Widen the bounds, or use auto for it.");
            }
        }
        return link;
    }
}
