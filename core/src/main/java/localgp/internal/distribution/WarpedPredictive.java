package localgp.internal.distribution;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import localgp.settings.Transform;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * A plain number: a normal or Student-t z, through a {@link Warp}.
 *
 * <p>Under a warp, the mean and the variance take z as normal, as the exponential of Student's t
 * has no mean. They come from Gauss-Hermite quadrature, so they lie within the bounds.
 */
public final class WarpedPredictive implements Predictive {
  private static final int NODES = 32;

  /** The CRPS is twice the mean pinball loss over so many evenly spaced quantiles. */
  private static final int QUANTILES = 200;

  private static final Map<Double, double[]> QUANTILES_BY_FREEDOM = new ConcurrentHashMap<>();

  /** Apart, so that the rule is only computed where there is a warp. */
  private static final class Hermite {
    static final GaussIntegrator RULE = new GaussIntegratorFactory().hermite(NODES);
  }

  private final Warp warp;
  private final BoundShift shift;
  private final boolean plain;
  private final ErrorDistribution errors;
  private double unshifted;
  private double centre;
  private double deviation;
  private double freedom;
  private double mean;
  private double variance;

  public WarpedPredictive(Warp warp, double level) {
    this(warp, BoundShift.NONE, new ErrorDistribution(level));
  }

  private WarpedPredictive(Warp warp, BoundShift shift, ErrorDistribution errors) {
    this.warp = warp;
    this.shift = shift;
    this.errors = errors;
    plain = warp.equals(Warp.NONE);
  }

  @Override
  public WarpedPredictive with(BoundShift other) {
    return new WarpedPredictive(warp, other, errors);
  }

  @Override
  public void set(double posteriorMean, double zVariance, double degreesOfFreedom) {
    unshifted = posteriorMean;
    place(shift.centre(warp, posteriorMean, Math.sqrt(zVariance)), zVariance, degreesOfFreedom);
  }

  /** Sets z itself, as it is after any shift. */
  public void place(double zMean, double zVariance, double degreesOfFreedom) {
    centre = zMean;
    deviation = Math.sqrt(zVariance);
    freedom = degreesOfFreedom;
    mean = zMean;
    variance = zVariance;
    if (!plain) {
      integrate();
    }
  }

  private void integrate() {
    double median = warp.inverse(centre);
    double first = 0;
    double second = 0;
    for (int node = 0; node < NODES; node++) {
      double weight = Hermite.RULE.getWeight(node) / Math.sqrt(Math.PI);
      double offset =
          warp.inverse(centre + Math.sqrt(2) * deviation * Hermite.RULE.getPoint(node)) - median;
      first += weight * offset;
      second += weight * offset * offset;
    }
    mean = meanIsMedian() ? median : median + first;
    variance = Math.max(0, second - first * first);
  }

  /** Untransformed and unshifted, z's mean was fitted to responses that keep to the bounds. */
  public boolean meanIsMedian() {
    return warp.transform() == Transform.NONE && !shift.active();
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double variance() {
    return variance;
  }

  @Override
  public double lower() {
    return warp.inverse(centre - deviation * errors.halfWidth(freedom));
  }

  @Override
  public double upper() {
    return warp.inverse(centre + deviation * errors.halfWidth(freedom));
  }

  @Override
  public double valueAt(double error) {
    return warp.inverse(centre + deviation * error);
  }

  @Override
  public double draw(double error, double luck) {
    return valueAt(error);
  }

  @Override
  public double drift() {
    return 0;
  }

  @Override
  public double probabilityAbove(double value) {
    if (Double.isNaN(centre)) {
      return Double.NaN;
    } else if (value >= warp.high()) {
      return 0;
    } else if (value < warp.inverse(Double.NEGATIVE_INFINITY)) {
      return 1;
    }
    double gap = warp.forward(value) - centre;
    return deviation > 0 ? ErrorDistribution.above(gap / deviation, freedom) : gap < 0 ? 1 : 0;
  }

  @Override
  public MeanSlopes meanSlopes() {
    if (meanIsMedian() || deviation == 0) {
      return new MeanSlopes(warp.inverseSlope(centre), 0);
    }
    double byCentre = 0;
    double byDeviation = 0;
    for (int node = 0; node < NODES; node++) {
      double error = Math.sqrt(2) * Hermite.RULE.getPoint(node);
      double slope =
          Hermite.RULE.getWeight(node)
              / Math.sqrt(Math.PI)
              * warp.inverseSlope(centre + deviation * error);
      byCentre += slope;
      byDeviation += slope * error;
    }
    byDeviation += byCentre * shift.byDeviation(warp, unshifted, deviation);
    return new MeanSlopes(
        byCentre * shift.byMean(warp, unshifted, deviation), byDeviation / (2 * deviation));
  }

  @Override
  public double deviation() {
    return deviation;
  }

  @Override
  public double freedom() {
    return freedom;
  }

  @Override
  public double crps(double observed) {
    if (plain) {
      return ErrorDistribution.crps(Math.abs(observed - centre), deviation, freedom);
    }
    double[] standard =
        QUANTILES_BY_FREEDOM.computeIfAbsent(freedom, WarpedPredictive::standardQuantiles);
    double sum = 0;
    for (int k = 0; k < QUANTILES; k++) {
      double excess = warp.inverse(centre + deviation * standard[k]) - observed;
      sum += excess * ((excess > 0 ? 1 : 0) - (k + 0.5) / QUANTILES);
    }
    return 2 * sum / QUANTILES;
  }

  private static double[] standardQuantiles(double freedom) {
    return IntStream.range(0, QUANTILES)
        .mapToDouble(k -> ErrorDistribution.quantile((k + 0.5) / QUANTILES, freedom))
        .toArray();
  }
}
