import com.google.inject.AbstractModule;
import java.util.Map;
import org.approxbayes.api.Kernel;
import org.approxbayes.core.Abc;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.stage.ProgressListener;

/** Replaces two stages from Java. Run it with: java -cp "lib/*" examples/java/Overrides.java */
public final class Overrides extends AbstractModule {
    record Tricube() implements Kernel {
        @Override
        public String name() {
            return "tricube";
        }

        @Override
        public double weight(double u) {
            return Math.pow(1 - u * u * u, 3);
        }
    }

    @Override
    protected void configure() {
        bind(Kernel.class).toInstance(new Tricube());
        bind(ProgressListener.class).toInstance((done, total) -> System.err.println(done + " of " + total));
    }

    public static void main(String[] arguments) {
        Marginal tmrca = Abc.create(new Overrides())
                .model("coalescent")
                .observed(Map.of("S", 6, "rho", 2.1))
                .estimator(Estimator.paper())
                .run()
                .marginal("tmrca");
        System.out.println("median TMRCA: " + Math.round(tmrca.quantile(0.5)));
    }
}
