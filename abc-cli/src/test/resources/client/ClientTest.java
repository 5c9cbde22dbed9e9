import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.approxbayes.core.Abc;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.estimator.Estimator;
import org.junit.jupiter.api.Test;

class ClientTest {
    @Test
    void infersFromArrays() {
        Random random = new Random(1);
        double[] mu = DoubleStream.generate(random::nextGaussian).limit(20_000).toArray();
        double[] x = Arrays.stream(mu).map(m -> m + random.nextGaussian()).toArray();
        double mean = Abc.create()
                .table(ReferenceTable.builder().parameter("mu", mu).statistic("x", x).build())
                .observed(Map.of("x", 1))
                .estimator(Estimator.paper())
                .out(Path.of("target/result"))
                .run()
                .marginal("mu")
                .mean();
        assertEquals(0.5, mean, 4 * Math.sqrt(0.5 / 400));
    }
}
