package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.approxbayes.core.Abc;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports as a browser lays them out. */
class ReportIT {
    /**
     * Added to a copy of the report: it writes what it measures into the page's title. Labels that are cut off or overlap
     * are sought in the machine's own font, and again in DejaVu Sans, the widest in common use.
     */
    private static final String PROBE = """
            <script>onload = () => {
              document.querySelectorAll('details').forEach(d => d.open = true);
              const figures = [...document.querySelectorAll('svg[role=img]')];
              const faults = () => figures.flatMap(f => {
                const b = f.getBoundingClientRect(), texts = [...f.querySelectorAll('text')], boxes = texts.map(t => t.getBoundingClientRect());
                const meets = (a, o) => Math.min(a.right, o.right) - Math.max(a.left, o.left) > 1 && Math.min(a.bottom, o.bottom) - Math.max(a.top, o.top) > 1;
                return texts.filter((t, i) => { const a = boxes[i];
                  return a.width > 0 && (a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1 || boxes.slice(i + 1).some(o => meets(a, o)));
                });
              }).map(t => t.textContent);
              const cut = faults();
              document.querySelectorAll('body,svg').forEach(e => e.style.fontFamily = '"DejaVu Sans", Verdana, sans-serif');
              cut.push(...faults());
              const pen = document.createElement('canvas').getContext('2d');
              const width = font => (pen.font = '100px ' + font, pen.measureText('Wide letters').width);
              document.body.dataset.wide = width('"DejaVu Sans", monospace') != width('monospace');
              document.title = `figures=${figures.filter(f => f.getBoundingClientRect().height > 100).length}; cut=${cut}; scripts=${document.scripts.length - 1};`
                + ` fetched=${document.querySelectorAll('[src],[href]').length}; overflow=${document.documentElement.scrollWidth > innerWidth}`;
            }</script>""";

    @TempDir
    Path folder;

    private String render() throws Exception {
        Ran.needs("chromium");
        Path probed = Files.writeString(
                folder.resolve("probed.html"),
                Files.readString(folder.resolve("report.html")).replace("</body>", PROBE + "</body>"));
        String dom = Ran.process(
                        folder,
                        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --window-size=1200,900"
                                + (System.getProperty("user.name").equals("root") ? " --no-sandbox" : "")
                                + " --user-data-dir=profile --dump-dom",
                        probed.toUri())
                .ok()
                .out();
        assertThat(dom)
                .contains(
                        "<title>figures=" + Disk.list(folder.resolve("figures")).size()
                                + "; cut=; scripts=0; fetched=0; overflow=false</title>")
                .doesNotContain("NaN", "Infinity");
        assertThat(Files.size(folder.resolve("report.html"))).isLessThan(5_000_000);
        for (Path figure : Disk.list(folder.resolve("figures"))) {
            assertThat(DocumentBuilderFactory.newInstance()
                            .newDocumentBuilder()
                            .parse(figure.toFile())
                            .getDocumentElement()
                            .getTagName())
                    .isEqualTo("svg");
        }
        Ran.needs(dom.contains("data-wide=\"true\""), "the font DejaVu Sans is installed");
        return dom;
    }

    @Test
    void aRunsReportOpensWithTheWarningAndHasEverySection() throws Exception {
        Ran.abc("run", Ran.example("iris.toml"), "--predictive 200 --out", folder)
                .ok();
        assertThat(render())
                .containsSubsequence(
                        "<h1>",
                        "should not be trusted",
                        "sigma2 is about",
                        "Prior and posterior",
                        "The adjustments side by side",
                        "Pairs of parameters",
                        "The observation among the simulations",
                        "Residuals",
                        "WSSR",
                        "class=\"chosen\"",
                        "cross-validation error",
                        "Monte Carlo error",
                        "Posterior predictive checks",
                        "How to repeat",
                        "Blum (2010)");
    }

    @Test
    void fiftyParametersWithHostileNamesStaySmallAndStayText() throws Exception {
        RandomGenerator random = new SplittableRandom(1);
        ReferenceTable.Builder table = ReferenceTable.builder();
        Map<String, Double> observed = new HashMap<>();
        for (int j = 0; j < 50; j++) {
            double unit = Math.pow(10, j % 17 - 8);
            double[] values =
                    DoubleStream.generate(random::nextGaussian).limit(5000).toArray();
            table.parameter(
                    "</svg><script>alert(1)</script> a rather long name " + j,
                    Vectors.map(values, x -> shaped(x, unit)));
            if (j < 5) {
                table.statistic("<i>s" + j, Vectors.map(values, x -> x + random.nextGaussian()));
                observed.put("<i>s" + j, 0.5);
            }
        }
        Abc.create()
                .table(table.build())
                .observed(observed)
                .estimator(Estimator.paper().accept(1000))
                .out(folder)
                .run();
        assertThat(render()).contains("&lt;/svg&gt;&lt;script&gt;");
    }

    private static double shaped(double x, double unit) {
        return unit == 1 ? Math.rint(x) : unit > 1 ? unit * Math.exp(2 * x) : unit * x;
    }

    @Test
    void validationAndModelChoiceHaveReportsToo() throws Exception {
        Ran.abc("choose", Ran.example("demography.toml"), "-n 1000 --trees 50 --out", folder)
                .ok();
        assertThat(render()).contains("The most probable model is", "Importance of the statistics");
        Ran validated = Ran.abc(
                "validate",
                folder.resolve("table-coalescent.arrow"),
                "--stats S,pi --accept 100 --cases 50 --json --out",
                folder);
        assertThat(validated.json("parameters/N/coverage").getAsJsonObject().keySet())
                .contains("0.95");
        assertThat(validated.number("parameters/N/rmse")).isLessThan(10_000 / Math.sqrt(12));
        assertThat(render()).contains("Ranks of the truth");
    }
}
