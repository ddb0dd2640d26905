package localgp.internal.distribution;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;

/**
 * The distribution of a prediction's error in standard deviations: Student-t with a whole number of
 * degrees of freedom above 2, or normal if they are infinite. For one thread.
 */
public final class ErrorDistribution implements Serializable {
  private static final long serialVersionUID = 1;

  private final double level;
  private final double normalHalfWidth;
  private double[] studentHalfWidths = new double[0];

  public ErrorDistribution(double level) {
    this.level = level;
    normalHalfWidth = Math.sqrt(2) * Erf.erfInv(level);
  }

  /** Half the width of the central interval. */
  public double halfWidth(double freedom) {
    if (Double.isInfinite(freedom)) {
      return normalHalfWidth;
    }
    int n = (int) freedom;
    if (n >= studentHalfWidths.length) {
      studentHalfWidths = Arrays.copyOf(studentHalfWidths, n + 1);
    }
    if (studentHalfWidths[n] == 0) {
      studentHalfWidths[n] = -quantile((1 - level) / 2, n);
    }
    return studentHalfWidths[n];
  }

  /** The error, in standard deviations, that has this probability below it. Slow. */
  public static double quantile(double probability, double freedom) {
    return Double.isInfinite(freedom)
        ? Math.sqrt(2) * Erf.erfInv(2 * probability - 1)
        : new TDistribution(null, freedom, 1e-13).inverseCumulativeProbability(probability)
            * scale(freedom);
  }

  /** The probability of an error above so many standard deviations. */
  public static double above(double error, double freedom) {
    double size = Math.abs(error);
    double t = size / scale(freedom);
    double tail =
        size > 1e100
            ? 0
            : Double.isInfinite(freedom)
                ? Erf.erfc(size / Math.sqrt(2)) / 2
                : Beta.regularizedBeta(freedom / (freedom + t * t), freedom / 2, 0.5) / 2;
    return error >= 0 ? tail : 1 - tail;
  }

  /** The standard normal distribution function. */
  public static double normalBelow(double error) {
    return above(-error, Double.POSITIVE_INFINITY);
  }

  /** The logarithm of the density of an error. */
  public static double logDensity(double error, double deviation, double freedom) {
    double z = error / deviation;
    if (Double.isInfinite(freedom)) {
      return -z * z / 2 - StrictMath.log(deviation * Math.sqrt(2 * Math.PI));
    }
    return -(freedom + 1) / 2 * StrictMath.log1p(z * z / (freedom - 2))
        - StrictMath.log(deviation * Math.sqrt(freedom - 2))
        - Beta.logBeta(0.5, freedom / 2);
  }

  /** The closed-form CRPS at an error that is not negative. */
  static double crps(double error, double deviation, double freedom) {
    return error >= 1e100 * deviation ? error : deviation * crps(error / deviation, freedom);
  }

  private static double crps(double z, double freedom) {
    if (Double.isInfinite(freedom)) {
      return z * Erf.erf(z / Math.sqrt(2))
          + (Math.sqrt(2) * Math.exp(-z * z / 2) - 1) / Math.sqrt(Math.PI);
    }
    double t = z / scale(freedom);
    double shrink = freedom / (freedom + t * t);
    double logBeta = Beta.logBeta(0.5, freedom / 2);
    double spread =
        Math.pow(shrink, (freedom - 1) / 2) - Math.exp(Beta.logBeta(0.5, freedom - 0.5) - logBeta);
    double central = 1 - Beta.regularizedBeta(shrink, freedom / 2, 0.5);
    return scale(freedom)
        * (t * central + 2 * Math.sqrt(freedom) / (freedom - 1) * Math.exp(-logBeta) * spread);
  }

  /** The scale at which Student's t has variance 1. */
  private static double scale(double freedom) {
    return Math.sqrt((freedom - 2) / freedom);
  }
}
