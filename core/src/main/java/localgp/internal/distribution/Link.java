package localgp.internal.distribution;

import java.io.Serializable;

/**
 * How a response of whole outcomes comes from the Gaussian process z. Given z, it has an expected
 * value. Most methods are of a z that is normal, with a centre and a deviation.
 */
public interface Link extends Serializable {
  /** Whether this is a possible outcome. */
  boolean accepts(double y);

  /** The expected value at z, which rises with it. */
  double expected(double z);

  /** The inverse of {@link #expected}. It is infinite where that cannot reach. */
  double inverse(double expected);

  double mean(double centre, double deviation);

  Predictive.MeanSlopes meanSlopes(double centre, double deviation);

  /** The variance of the expected value. */
  double latentVariance(double centre, double deviation);

  /** The variance of an outcome. */
  double variance(double centre, double deviation);

  /** The probability of an outcome that is at most a value. */
  double atMost(double value, double centre, double deviation);

  /**
   * The least outcome that has at least the probability of a standard normal score at or below it.
   */
  double outcome(double score, double centre, double deviation);

  /** The continuous ranked probability score. */
  double crps(double y, double centre, double deviation);

  Tilt tilt(double y, double centre, double variance);

  /** How far z must move to give the mean that it would have under one more unit of variance. */
  double drift();
}
