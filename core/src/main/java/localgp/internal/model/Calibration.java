package localgp.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import localgp.internal.distribution.BoundShift;
import localgp.internal.saved.Fields;

/**
 * How a posterior variance becomes an honest one. A kernel can be too confident close to the data
 * and too cautious far from it, or the reverse, so the factor depends on the unit variance: that of
 * a new observation when sigma^2 is 1. It is linear between knots on log scales, and constant
 * beyond them.
 *
 * @param local whether sigma^2 is estimated on each sub-design
 * @param unitVariances the knots, positive and ascending; none means a factor of 1
 * @param factors the positive factor at each knot
 * @param tail the most degrees of freedom that errors have; infinite if they are normal
 * @param reach the unit variance up to which errors were seen; beyond it lies extrapolation
 * @param shift how far a prediction moves towards a bound on which the responses pile up
 * @param ofSources for each source, what takes its place; or none
 */
public record Calibration(
    boolean local,
    List<Double> unitVariances,
    List<Double> factors,
    double tail,
    double reach,
    BoundShift shift,
    List<Calibration> ofSources,
    Horizon horizon)
    implements Serializable {
  public Calibration {
    unitVariances = List.copyOf(unitVariances);
    factors = List.copyOf(factors);
    if (unitVariances.size() != factors.size()) {
      throw new IllegalArgumentException("A calibration needs one factor per knot");
    }
  }

  /** With no sources and no time. */
  public Calibration(
      boolean local,
      List<Double> unitVariances,
      List<Double> factors,
      double tail,
      double reach,
      BoundShift shift) {
    this(local, unitVariances, factors, tail, reach, shift, List.of(), Horizon.NONE);
  }

  public Calibration with(List<Calibration> sources, Horizon ahead) {
    return new Calibration(
        local, unitVariances, factors, tail, reach, shift, List.copyOf(sources), ahead);
  }

  /** That of one kind of point. */
  public Calibration ofKind(int kind) {
    return ofSources.isEmpty() ? this : ofSources.get(kind);
  }

  /** With no shift. */
  public Calibration(
      boolean local, List<Double> unitVariances, List<Double> factors, double tail, double reach) {
    this(local, unitVariances, factors, tail, reach, BoundShift.NONE);
  }

  /** With normal tails and no limit to its reach. */
  public static Calibration of(boolean local, List<Double> unitVariances, List<Double> factors) {
    return new Calibration(
        local, unitVariances, factors, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Leaves every variance as it is. */
  public static Calibration none(boolean local) {
    return of(local, List.of(), List.of());
  }

  /** Blends, and has a factor of 1: what held-out rows are predicted with to find the factors. */
  public static Calibration unit(boolean local) {
    return of(local, List.of(1.0), List.of(1.0));
  }

  /** Whether it was measured on held-out rows. */
  public boolean measured() {
    return !factors.isEmpty();
  }

  /**
   * The process variance to use, given the sub-design's estimate. The less of the location's
   * variance the sub-design explains, the less it says about the variance there, so a calibrated
   * model leans on the global value by the share that remains.
   */
  public double blend(double estimate, double global, double remaining) {
    return measured() ? estimate + Math.min(1, remaining) * (global - estimate) : estimate;
  }

  /** The derivative of {@link #blend} by the share that remains. */
  public double blendSlope(double estimate, double global, double remaining) {
    return measured() && remaining < 1 ? global - estimate : 0;
  }

  /** The derivative of {@link #factorAt}. */
  public double factorSlopeAt(double unitVariance) {
    int above = knotsBelow(unitVariance);
    if (above == 0 || above == factors.size()) {
      return 0;
    }
    double exponent =
        StrictMath.log(factors.get(above) / factors.get(above - 1))
            / StrictMath.log(unitVariances.get(above) / unitVariances.get(above - 1));
    return exponent * factorAt(unitVariance) / unitVariance;
  }

  private int knotsBelow(double unitVariance) {
    int count = 0;
    while (count < factors.size() && unitVariances.get(count) < unitVariance) {
      count++;
    }
    return count;
  }

  public double factorAt(double unitVariance) {
    if (factors.isEmpty()) {
      return 1;
    }
    int above = knotsBelow(unitVariance);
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

  Fields save() {
    Fields saved =
        new Fields()
            .put("local_variance", local)
            .put("unit_variances", unitVariances)
            .put("factors", factors);
    if (Double.isFinite(tail)) {
      saved.put("tail", tail);
    }
    if (shift.active()) {
      saved.put("bound_shift", shift.strength());
    }
    if (!ofSources.isEmpty()) {
      saved.put("sources", ofSources.stream().map(Calibration::save).toList());
    }
    if (horizon.input() >= 0) {
      saved.put("horizon", horizon.save());
    }
    return Double.isFinite(reach) ? saved.put("reach", reach) : saved;
  }

  static Calibration load(Fields saved) {
    return new Calibration(
        saved.flag("local_variance"),
        saved.numbers("unit_variances"),
        saved.numbers("factors"),
        saved.has("tail") ? saved.number("tail") : Double.POSITIVE_INFINITY,
        saved.has("reach") ? saved.number("reach") : Double.POSITIVE_INFINITY,
        new BoundShift(saved.has("bound_shift") ? saved.number("bound_shift") : 0),
        saved.has("sources")
            ? saved.children("sources").stream().map(Calibration::load).toList()
            : List.of(),
        saved.has("horizon") ? Horizon.load(saved.child("horizon")) : Horizon.NONE);
  }
}
