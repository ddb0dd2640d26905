package localgp.internal.distribution;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.FastMath;

/** Two values, of which the greater has the probability Phi(z): the probit model. */
record YesOrNo(double no, double yes) implements Link {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(24, 0, 1);

  @Override
  public boolean accepts(double y) {
    return y == no || y == yes;
  }

  @Override
  public double expected(double z) {
    return no + (yes - no) * ErrorDistribution.normalBelow(z);
  }

  @Override
  public double inverse(double expected) {
    return ErrorDistribution.quantile(
        Math.max(0, Math.min(1, (expected - no) / (yes - no))), Double.POSITIVE_INFINITY);
  }

  /** The z that has the mean probability. */
  private static double averaged(double centre, double deviation) {
    return centre / Math.sqrt(1 + deviation * deviation);
  }

  @Override
  public double mean(double centre, double deviation) {
    return expected(averaged(centre, deviation));
  }

  @Override
  public Predictive.MeanSlopes meanSlopes(double centre, double deviation) {
    double total = 1 + deviation * deviation;
    double byCentre =
        (yes - no)
            * FastMath.exp(
                ErrorDistribution.logDensity(centre, Math.sqrt(total), Double.POSITIVE_INFINITY));
    return new Predictive.MeanSlopes(byCentre, -byCentre * centre / (2 * total));
  }

  /**
   * Two trials at one place have the correlation r = s^2 / (1 + s^2). By Plackett (1954) their
   * covariance is the integral of exp(-h^2 / (1 + sin t)) / 2 pi for t from 0 to asin r.
   */
  @Override
  public double latentVariance(double centre, double deviation) {
    double h = averaged(centre, deviation);
    double end = FastMath.asin(deviation * deviation / (1 + deviation * deviation));
    double average =
        RULE.integrate(share -> FastMath.exp(-h * h / (1 + FastMath.sin(share * end))));
    return (yes - no) * (yes - no) * average * end / (2 * Math.PI);
  }

  @Override
  public double variance(double centre, double deviation) {
    double chance = ErrorDistribution.normalBelow(-Math.abs(averaged(centre, deviation)));
    return (yes - no) * (yes - no) * chance * (1 - chance);
  }

  @Override
  public double atMost(double value, double centre, double deviation) {
    return value < no
        ? 0
        : value >= yes ? 1 : ErrorDistribution.normalBelow(-averaged(centre, deviation));
  }

  @Override
  public double outcome(double score, double centre, double deviation) {
    return score + averaged(centre, deviation) > 0 ? yes : no;
  }

  /** The Brier score. */
  @Override
  public double crps(double y, double centre, double deviation) {
    double error = y - mean(centre, deviation);
    return error * error / (yes - no);
  }

  @Override
  public Tilt tilt(double y, double centre, double variance) {
    return Tilt.beyond(0, y == yes ? 1 : -1, centre, 1 + variance);
  }

  @Override
  public double drift() {
    return 0;
  }
}
