package localgp.internal.predict;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One sub-design's part in one location's prediction. It is kept only where gradients or draws are
 * wanted. Variances are for a process variance of 1.
 */
final class Share implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double[] NONE = {};

  final int location;
  final double weight;
  final double mean;
  final double remaining;

  /** The sub-design's noise over the global noise. */
  final double noiseFactor;

  /** The local process variance. */
  final double estimate;

  // Derivatives by the first axes. Those by any others are 0.
  double[] weightSlopes = NONE;
  double[] meanSlopes = NONE;
  double[] remainingSlopes = NONE;
  double[] estimateSlopes = NONE;

  /** By draw, an error of the noise-free function; and their standard deviation. */
  double[] errors = NONE;

  double errorDeviation;

  Share(
      int location,
      double weight,
      double mean,
      double remaining,
      double noiseFactor,
      double estimate) {
    this.location = location;
    this.weight = weight;
    this.mean = mean;
    this.remaining = remaining;
    this.noiseFactor = noiseFactor;
    this.estimate = estimate;
  }

  /** Its part in a location of another batch, where its region has a weight with these slopes. */
  Share within(int place, double regionWeight, double[] regionSlopes) {
    Share part = new Share(place, regionWeight * weight, mean, remaining, noiseFactor, estimate);
    part.weightSlopes = new double[regionSlopes.length];
    Arrays.setAll(part.weightSlopes, axis -> weight * regionSlopes[axis]);
    for (int axis = 0; axis < weightSlopes.length; axis++) {
      part.weightSlopes[axis] += regionWeight * weightSlopes[axis];
    }
    part.meanSlopes = meanSlopes;
    part.remainingSlopes = remainingSlopes;
    part.estimateSlopes = estimateSlopes;
    part.errors = errors;
    part.errorDeviation = errorDeviation;
    return part;
  }
}
