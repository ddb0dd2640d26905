package localgp.internal.fit;

import java.util.List;
import localgp.internal.kernel.Correlation;

/** A candidate for the process's covariance, with theta for the standardised inputs. */
record Covariance(Correlation correlation, List<Double> theta, double nugget, double variance) {
  double[] thetaArray() {
    return theta.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
