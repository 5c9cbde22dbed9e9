package org.approxbayes.epi.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private final Graph graph = new Graph();
    private final int time = graph.input(Graph.TIME);

    private int parse(String text) {
        return Parser.parse(text, graph, new Groups(List.of("1", "2", "3")), Map.of("a", 0), new Parser.Scope() {
            @Override
            public int named(String name) {
                return name.equals("t") ? time : graph.constant(Double.parseDouble(name.replaceAll("\\D", "")));
            }

            @Override
            public int smooth(String name) {
                return named(name);
            }
        });
    }

    private double at(int slot, double t) {
        double[] slots = graph.values();
        slots[time] = t;
        Bytecode.compile(graph, new int[] {slot}, depends -> true).run(slots);
        return slots[slot];
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 - 2 - 3 * 4 / 2 / 3 | -3",
                "-t^2 | -4",
                "2^3^t | 512",
                "t ** -1 | 0.5",
                "1 < t <= 2 | 1",
                "1 < t < 2 | 0",
                "(t == 2) + (t != 2) * 5 | 1",
                "step(t - 2) + step(t, 3) | 1",
                "min(3, t, 4) * max(t, 5) | 10",
                "if(t > 2, 1 / 0 - 1 / 0, 7) | 7",
                "mod(-t, 7) + round(1.5) + floor(1.9) | 8",
                "cos(0) + sin(0) + abs(-t) + sqrt(9) | 6",
                "log10(1e3) + log(exp(t)) + logistic(0) | 5.5",
                "sum(b, C[a, b]) | 36",
                "x[a + 2] + x[a - 1] + x['2'] | 5",
                "sum(b, sum(c, x[b] * x[c])) | 36"
            })
    void formulasMeanWhatTheySay(String text, double value) {
        assertThat(at(parse(text), 2)).isCloseTo(value, within(1e-12));
    }

    @Test
    void aFormulaOfManyThousandTermsCompiles() {
        assertThat(at(
                        parse(IntStream.rangeClosed(1, 20_000)
                                .mapToObj(k -> k + " * t")
                                .collect(Collectors.joining(" + "))),
                        1))
                .isEqualTo(20_000 * 20_001 / 2.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t + | ends too soon",
                "(t | closing bracket",
                "2 t | unexpected \"t\"",
                "tan(t) | calls tan",
                "x[b] | index b",
                "x[adult] | no group",
                "sum(1, t) | needs a letter"
            })
    void faultsAreNamed(String text, String message) {
        assertThatThrownBy(() -> parse(text)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    private static String term(RandomGenerator random, int depth) {
        List<String> forms = List.of(
                "(A + B)",
                "(A - B)",
                "(A * B)",
                "(A / B)",
                "(A)^2",
                "(A)^3",
                "abs(A)^B",
                "min(A, B)",
                "max(A, B)",
                "sin(A)",
                "cos(A)",
                "exp(A)",
                "log(A)",
                "abs(A)",
                "floor(A)",
                "(A < B)",
                "if(A >= 0, B, 1)",
                "mod(A, 2)");
        return depth == 0
                ? (random.nextBoolean() ? "t" : "(" + (random.nextInt(9) - 4) / 2.0 + ")")
                : forms.get(random.nextInt(forms.size()))
                        .replace("A", term(random, depth - 1))
                        .replace("B", term(random, depth - 1));
    }

    @Test
    void boundsHoldEveryValueOfRandomFormulas() {
        RandomGenerator random = new SplittableRandom(1);
        Bounds.Range span = new Bounds.Range(graph.input(Graph.TIME), graph.input(Graph.TIME));
        Bounds bounds = new Bounds(graph, time, span);
        int bounded = 0;
        for (int k = 0; k < 400; k++) {
            String text = term(random, 3);
            int slot = parse(text);
            Bounds.Range range = bounds.of(slot);
            Routine routine = Bytecode.compile(graph, new int[] {slot, range.low(), range.high()}, depends -> true);
            double[] slots = graph.values();
            for (int trial = 0; trial < 50; trial++) {
                slots[span.low()] = random.nextDouble(0, 4);
                slots[span.high()] = slots[span.low()] + Math.pow(10, random.nextDouble(-3, 1));
                slots[time] = random.nextDouble(slots[span.low()], slots[span.high()]);
                routine.run(slots);
                if (Double.isFinite(slots[slot] + slots[range.low()] + slots[range.high()])) {
                    double rounding = 1e-9 * (1 + Math.abs(slots[slot]));
                    assertThat(slots[slot])
                            .as(text)
                            .isBetween(slots[range.low()] - rounding, slots[range.high()] + rounding);
                    bounded++;
                }
            }
        }
        assertThat(bounded).isGreaterThan(10_000);
    }
}
