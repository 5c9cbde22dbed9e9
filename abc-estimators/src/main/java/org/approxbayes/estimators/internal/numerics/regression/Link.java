package org.approxbayes.estimators.internal.numerics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The scale on which a quantity is adjusted: the log of its distance from each finite bound, which is a logit if it
 * has two.
 *
 * @param kept where values are put back to, by clamping and rounding; null to leave them as they come
 */
public record Link(double lower, double upper, @Nullable Support kept) {
    public static final Link NONE = new Link(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, null);

    /** The link that stays inside the support. A bound that values reach is moved out by the gap to the next value. */
    public static Link inside(Support support, double[] values) {
        double min = Vectors.min(values);
        double max = Vectors.max(values);
        if (min == max) {
            return flat(Support.between(min, max));
        }
        if (support.discrete()) {
            return new Link(support.lower() - 0.5, support.upper() + 0.5, support);
        }
        double lower = min > support.lower()
                ? support.lower()
                : min - (Arrays.stream(values).filter(x -> x > min).min().orElseThrow() - min);
        double upper = max < support.upper()
                ? support.upper()
                : max + (max - Arrays.stream(values).filter(x -> x < max).max().orElseThrow());
        return new Link(Math.min(lower, Math.nextDown(min)), Math.max(upper, Math.nextUp(max)), support);
    }

    /** No transformation; a value adjusted out of the support {@link #escapes} it. */
    public static Link flat(Support support) {
        return new Link(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, support);
    }

    /** A link as the user names it: none, log or logit:LOWER:UPPER; empty for auto. */
    public static Optional<Link> parse(String text) {
        List<String> parts = List.of(text.toLowerCase(Locale.ROOT).split(":", -1));
        if (parts.get(0).equals("logit") && parts.size() == 3) {
            double lower = Numbers.parse("the lower bound", parts.get(1));
            double upper = Numbers.parse("the upper bound", parts.get(2));
            if (lower >= upper) {
                throw new InputException("in \"" + text + "\" the lower bound must be below the upper one.");
            }
            return Optional.of(new Link(lower, upper, Support.between(lower, upper)));
        }
        return switch (String.join(":", parts)) {
            case "auto" -> Optional.empty();
            case "none", "identity" -> Optional.of(NONE);
            case "log" -> Optional.of(new Link(0, Double.POSITIVE_INFINITY, Support.POSITIVE));
            default ->
                throw new InputException("\"" + Names.brief(text)
                        + "\" is not a parameter transformation. Use auto, none, cut, log or logit:LOWER:UPPER.");
        };
    }

    public boolean isFlat() {
        return Double.isInfinite(lower) && Double.isInfinite(upper);
    }

    public String name() {
        if (isFlat()) {
            return "none";
        }
        if (Double.isFinite(lower) && Double.isFinite(upper)) {
            return "logit:" + Numbers.exact(lower) + ":" + Numbers.exact(upper);
        }
        return lower == 0
                ? "log"
                : Double.isFinite(lower)
                        ? "log(x - " + Numbers.exact(lower) + ")"
                        : "-log(" + Numbers.exact(upper) + " - x)";
    }

    public double forward(double x) {
        if (Double.isFinite(lower)) {
            return Double.isFinite(upper) ? Math.log((x - lower) / (upper - x)) : Math.log(x - lower);
        }
        return Double.isFinite(upper) ? -Math.log(upper - x) : x;
    }

    public double[] forward(double[] values) {
        return isFlat() ? values : Vectors.map(values, this::forward);
    }

    /** The inverse of {@link #forward}, with no clamping or rounding. */
    public double inverse(double y) {
        if (isFlat()) {
            return y;
        }
        if (Double.isFinite(lower) && Double.isFinite(upper)) {
            return y < 0 ? lower + (upper - lower) / (1 + Math.exp(-y)) : upper - (upper - lower) / (1 + Math.exp(y));
        }
        // The cap keeps sums of squares of a wild extrapolation finite.
        return Double.isFinite(lower) ? lower + Math.exp(Math.min(y, 700)) : upper - Math.exp(Math.min(-y, 700));
    }

    public double backward(double y) {
        double x = isFlat() ? y : Math.max(Math.nextUp(lower), Math.min(Math.nextDown(upper), inverse(y)));
        return kept == null ? x : Math.max(kept.lower(), Math.min(kept.upper(), kept.discrete() ? Math.rint(x) : x));
    }

    /** The derivative of {@link #forward}. */
    public double slope(double x) {
        return isFlat() ? 1 : 1 / (x - lower) + 1 / (upper - x);
    }

    /** The log of {@link #slope} at the value whose image is y, without the rounding of going back to that value. */
    public double logSlopeAt(double y) {
        if (Double.isFinite(lower) && Double.isFinite(upper)) {
            return Math.abs(y) + 2 * Math.log1p(Math.exp(-Math.abs(y))) - Math.log(upper - lower);
        }
        return isFlat() ? 0 : Double.isFinite(lower) ? -y : y;
    }

    public boolean escapes(double y) {
        if (kept == null || !isFlat() || kept.lower() == kept.upper()) {
            return false;
        }
        double margin = kept.discrete() ? 0.5 : 0;
        return y < kept.lower() - margin || y > kept.upper() + margin;
    }
}
