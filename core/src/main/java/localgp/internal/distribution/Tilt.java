package localgp.internal.distribution;

import org.apache.commons.math3.util.FastMath;

/**
 * What one observation says of z, whose distribution was normal with a mean m and a variance v. It
 * moves the mean to m + v pull, and the variance to v - v^2 curvature. Those two are the first and
 * minus the second derivative of the log probability by m.
 */
public record Tilt(double logProbability, double pull, double curvature) {
  /** An observation so many deviations inside what was expected says next to nothing. */
  private static final double NO_NEWS = 5;

  /** From so far out in the tail, a continued fraction spares the hazard its cancellation. */
  private static final double FAR = 5;

  private static final int FRACTION_TERMS = 40;

  /** Of a z that is known to lie above a limit, or with the side -1 below it. */
  public static Tilt beyond(double limit, double side, double mean, double variance) {
    double deviation = Math.sqrt(variance);
    double inside = Math.min(NO_NEWS, side * (mean - limit) / deviation);
    double logDensity = ErrorDistribution.logDensity(inside, 1, Double.POSITIVE_INFINITY);
    double excess = 0;
    if (inside < -FAR) {
      for (int term = FRACTION_TERMS; term > 0; term--) {
        excess = term / (excess - inside);
      }
    } else {
      excess = inside + FastMath.exp(logDensity) / ErrorDistribution.normalBelow(inside);
    }
    double hazard = excess - inside;
    return new Tilt(
        logDensity - FastMath.log(hazard), side * hazard / deviation, hazard * excess / variance);
  }

  /** Of a z that is known exactly. */
  public static Tilt at(double z, double mean, double variance) {
    return new Tilt(
        ErrorDistribution.logDensity(z - mean, Math.sqrt(variance), Double.POSITIVE_INFINITY),
        (z - mean) / variance,
        1 / variance);
  }
}
