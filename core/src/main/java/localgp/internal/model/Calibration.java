package localgp.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * A factor on the predictive variance. A kernel can be too confident close to the data and too
 * cautious far from it, or the reverse, so the factor depends on the unit variance: that of a new
 * observation when sigma^2 is 1. It is linear between knots on log scales, and constant beyond
 * them.
 *
 * @param unitVariances the knots, positive and ascending; none means a factor of 1
 * @param factors the positive factor at each knot
 */
public record Calibration(List<Double> unitVariances, List<Double> factors)
    implements Serializable {
  /** Leaves every variance as it is. */
  public static final Calibration NONE = new Calibration(List.of(), List.of());

  /** Blends, and has a factor of 1: what held-out rows are predicted with to find the factors. */
  public static final Calibration UNIT = new Calibration(List.of(1.0), List.of(1.0));

  public Calibration {
    unitVariances = List.copyOf(unitVariances);
    factors = List.copyOf(factors);
    if (unitVariances.size() != factors.size()) {
      throw new IllegalArgumentException("A calibration needs one factor per knot");
    }
  }

  /**
   * The process variance to use, given the sub-design's estimate. The less of the location's
   * variance the sub-design explains, the less it says about the variance there, so a calibrated
   * model leans on the global value by the share that remains.
   */
  public double blend(double local, double global, double remaining) {
    return factors.isEmpty() ? local : local + remaining * (global - local);
  }

  public double factorAt(double unitVariance) {
    if (factors.isEmpty()) {
      return 1;
    }
    int above = 0;
    while (above < factors.size() && unitVariances.get(above) < unitVariance) {
      above++;
    }
    if (above == 0 || above == factors.size()) {
      return factors.get(Math.max(0, above - 1));
    }
    double low = unitVariances.get(above - 1);
    double share =
        StrictMath.log(unitVariance / low) / StrictMath.log(unitVariances.get(above) / low);
    double factor = factors.get(above - 1);
    return factor * StrictMath.exp(share * StrictMath.log(factors.get(above) / factor));
  }

  /** The range of the factor, for people to read. */
  public String summary() {
    String low =
        String.format(Locale.ROOT, "%.3g", factors.stream().min(Double::compare).orElse(1.0));
    String high =
        String.format(Locale.ROOT, "%.3g", factors.stream().max(Double::compare).orElse(1.0));
    return low.equals(high) ? low : low + " to " + high;
  }
}
