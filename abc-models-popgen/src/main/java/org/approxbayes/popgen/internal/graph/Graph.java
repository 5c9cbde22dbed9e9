package org.approxbayes.popgen.internal.graph;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A resolved Demes graph. Times are in {@code timeUnits} before the present, sizes count individuals, and migration is forward in
 * time. Demes are named by their positions.
 *
 * @param pulses oldest first, and those of one time as they were listed
 */
public record Graph(
        About about, double generationTime, List<Deme> demes, List<Migration> migrations, List<Pulse> pulses) {
    /** What no draw changes. */
    public record About(String description, List<String> doi, Map<?, ?> metadata, String timeUnits) {}

    /** It exists from just after its start up to and with its end. Its epochs come oldest first. */
    public record Deme(String name, String description, List<Share> ancestors, List<Epoch> epochs) {
        public double start() {
            return epochs.get(0).start();
        }

        public double end() {
            return epochs.get(epochs.size() - 1).end();
        }

        public boolean existsAt(double time) {
            return start() > time && time >= end();
        }

        /** The epoch of a time at which the deme exists. */
        public Epoch epochAt(double time) {
            int e = 0;
            while (epochs.get(e).end() > time) {
                e++;
            }
            return epochs.get(e);
        }
    }

    /** The proportion of some ancestry that comes from one deme. */
    public record Share(int deme, double proportion) {}

    public record Epoch(
            double start, double end, double startSize, double endSize, Curve curve, double selfing, double cloning) {
        public double sizeAt(double time) {
            if (startSize == endSize) {
                return endSize;
            }
            double back = (time - end) / (start - end);
            return curve == Curve.LINEAR
                    ? endSize + back * (startSize - endSize)
                    : endSize * Math.exp(back * Math.log(startSize / endSize));
        }

        /** The inverse of {@link #sizeAt}, if the size changes. */
        public double timeOf(double size) {
            return end
                    + (start - end)
                            * (curve == Curve.LINEAR
                                    ? (size - endSize) / (startSize - endSize)
                                    : Math.log(size / endSize) / Math.log(startSize / endSize));
        }
    }

    /** The size functions. */
    public enum Curve {
        CONSTANT,
        EXPONENTIAL,
        LINEAR;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** In each generation, the share {@code rate} of {@code dest} has its parents in {@code source}. */
    public record Migration(int source, int dest, double start, double end, double rate) {
        public boolean actsAt(double time) {
            return start > time && time >= end;
        }
    }

    public record Pulse(List<Share> sources, int dest, double time) {}
}
