package localgp.internal.predict;

/**
 * One sub-design's part in one location's prediction. It is kept only where gradients or draws are
 * wanted. Variances are for a process variance of 1.
 */
final class Share {
  private static final double[] NONE = {};

  final int location;
  final double weight;
  final double mean;
  final double remaining;

  /** The sub-design's noise over the global noise. */
  final double noiseFactor;

  /** The sub-design's own estimate of the process variance. */
  final double estimate;

  // Derivatives by the first axes. Those by any others are 0.
  double[] weightSlopes = NONE;
  double[] meanSlopes = NONE;
  double[] remainingSlopes = NONE;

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
}
