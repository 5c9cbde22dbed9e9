import com.google.inject.AbstractModule;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.core.stage.TransformationCriterion;

/** Chooses transformations by the mean absolute residual, where the paper uses the mean square. */
public final class RobustSelection extends AbstractModule {
    @Override
    protected void configure() {
        bind(TransformationCriterion.class).toInstance(RobustSelection::meanAbsoluteResiduals);
    }

    private static double[] meanAbsoluteResiduals(Neighbourhood window) {
        double[][] fitted = window.leastSquares(Basis.polynomial(1)).predict(window.statistics());
        double[] scores = new double[fitted.length];
        for (int q = 0; q < scores.length; q++) {
            for (int i = 0; i < fitted[q].length; i++) {
                scores[q] += Math.abs(window.responses()[q][i] - fitted[q][i]) / fitted[q].length;
            }
        }
        return scores;
    }
}
