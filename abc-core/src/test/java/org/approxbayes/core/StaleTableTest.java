package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Sampler;
import org.approxbayes.api.Statistic;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stored table is never taken for another, and a user's file is never overwritten. */
class StaleTableTest {
    @TempDir
    Path folder;

    /** One class, whose objects differ in a final field, a plain field or an array. */
    private static final class Noisy implements Model<double[]> {
        private final double sd;
        private final double[] shift = {0};
        private double factor = 1;
        private int calls;

        Noisy(double sd) {
            this.sd = sd;
        }

        @Override
        public String name() {
            return "noisy";
        }

        @Override
        public Class<double[]> dataType() {
            return double[].class;
        }

        @Override
        public Prior prior() {
            return Prior.of("mu", Distribution.normal(0, 1));
        }

        @Override
        public List<Statistic<double[]>> statistics() {
            return Statistic.elements("x");
        }

        @Override
        public synchronized Outcome<double[]> simulate(Parameters parameters, RandomGenerator random) {
            calls++;
            return Fixtures.data(factor * random.nextGaussian(parameters.get("mu"), sd) + shift[0]);
        }
    }

    /** Draws twice as wide as the prior whatever the observation, or else from the prior, and weighs the rows. */
    private record Weighing(boolean wide) implements Sampler {
        @Override
        public String name() {
            return "weighing";
        }

        @Override
        public boolean sequential() {
            return false;
        }

        @Override
        public void run(Campaign campaign) {
            double[] mu = Fixtures.draws(
                    campaign.remaining(), () -> 2 * campaign.random().nextGaussian());
            if (wide) {
                campaign.simulate(Vectors.transpose(new double[][] {mu}));
            } else {
                campaign.fillFromPrior();
            }
            campaign.weigh(Vectors.map(mu, x -> -3 * x * x / 8), 0);
        }
    }

    private static Abc weighing(boolean wide) {
        return Abc.create(binder -> binder.bind(Sampler.class).toInstance(new Weighing(wide)));
    }

    private void simulate(Abc abc, Model<?> model, int rows, String file) {
        abc.model(model).simulations(rows).simulateTo(folder.resolve(file));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thePriorSamplerDoesNotTakeOverWeightedRows(boolean wide) throws IOException {
        simulate(weighing(wide), new Noisy(1), 100, "t.arrow");
        byte[] before = Files.readAllBytes(folder.resolve("t.arrow"));
        assertThatThrownBy(() -> simulate(Abc.create(), new Noisy(1), 100, "t.arrow"))
                .hasMessageContainingAll("t.arrow", "another sampler", "--out");
        assertThat(folder.resolve("t.arrow")).hasBinaryContent(before);
        simulate(weighing(wide), new Noisy(1), 150, "t.arrow");
    }

    @Test
    void objectsOfOneClassShareATableOnlyIfTheySimulateAlike() {
        Noisy first = new Noisy(1);
        simulate(Abc.create(), first, 100, "t.arrow");
        Noisy twin = new Noisy(1);
        simulate(Abc.create(), twin, 120, "t.arrow");
        assertThat(twin.calls).isEqualTo(20);
        // Its count of calls has changed, but not its rows.
        simulate(Abc.create(), first, 140, "t.arrow");
        Noisy scaled = new Noisy(1);
        scaled.factor = 2;
        Noisy shifted = new Noisy(1);
        shifted.shift[0] = 1;
        for (Noisy other : List.of(new Noisy(2), scaled, shifted)) {
            assertThatThrownBy(() -> simulate(Abc.create(), other, 200, "t.arrow"))
                    .hasMessageContainingAll("t.arrow", "other simulations");
        }
    }

    @Test
    void aWeightedCsvGrowsUnlessItWasEdited() throws IOException {
        Path csv = folder.resolve("t.csv");
        simulate(weighing(true), new Noisy(1), 50, "t.csv");
        simulate(weighing(true), new Noisy(1), 60, "t.csv");
        List<String> written = Files.readAllLines(csv);
        assertThat(written).hasSize(61);
        List<String> reweighted = new ArrayList<>(written);
        reweighted.set(3, written.get(3).replaceFirst("[^,]*$", "0"));
        for (List<String> edited : List.of(reweighted, written.subList(0, 40))) {
            Files.write(csv, edited);
            assertThatThrownBy(() -> simulate(weighing(true), new Noisy(1), 100, "t.csv"))
                    .hasMessageContaining("was changed after abc wrote it");
            assertThat(Files.readAllLines(csv)).isEqualTo(edited);
        }
        Files.delete(csv);
        simulate(weighing(true), new Noisy(1), 100, "t.csv");
        assertThat(Files.readAllLines(csv)).hasSize(101);
    }
}
