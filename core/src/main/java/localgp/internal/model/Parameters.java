package localgp.internal.model;

import java.io.Serializable;
import java.util.List;
import localgp.settings.Kernel;

/**
 * Everything that is given or estimated about the process, in the user's units.
 *
 * @param kernel the family, never {@link Kernel#AUTO}
 * @param power the exponent of {@link Kernel#POWER_EXPONENTIAL}; other families ignore it
 * @param theta one finite, positive squared lengthscale per input
 * @param nugget g, added to the diagonal of the correlation matrix
 * @param intercept the mean function at the origin
 * @param slopes the mean function's slope along each input; empty unless the mean is linear
 * @param localVariance whether sigma^2 is estimated on each sub-design
 * @param processVariance the global sigma^2; also used where a sub-design has under three rows
 * @param calibration the factor on the predictive variance
 */
public record Parameters(
    Kernel kernel,
    double power,
    List<Double> theta,
    double nugget,
    double intercept,
    List<Double> slopes,
    boolean localVariance,
    double processVariance,
    Calibration calibration)
    implements Serializable {

  public Parameters {
    theta = List.copyOf(theta);
    slopes = List.copyOf(slopes);
  }

  /** The mean function at a point. */
  public double meanAt(double[] point) {
    double mean = intercept;
    for (int input = 0; input < slopes.size(); input++) {
      mean += slopes.get(input) * point[input];
    }
    return mean;
  }
}
