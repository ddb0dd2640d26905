package localgp.internal.distribution;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * Poisson counts with the mean exp(z). The process's noise is part of z, so counts may spread more
 * than Poisson's do: they are Poisson-lognormal.
 */
record Counts() implements Link {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().hermite(20);

  /** From this count on, a three-moment approximation is within 0.0005 of the distribution. */
  private static final int MANY = 32;

  /** Sums over z go so many deviations out, and those over counts as far as this normal score. */
  private static final double SPAN = 6;

  private static final double SCORED = 4;
  private static final int MOST_SCORED = 200;

  /** Up to here a double holds every whole number. */
  private static final double LARGEST = 0x1p52;

  @Override
  public boolean accepts(double y) {
    return y >= 0 && y <= LARGEST && y == Math.rint(y);
  }

  @Override
  public double expected(double z) {
    return FastMath.exp(Math.min(z, Warp.LARGEST_LOG));
  }

  @Override
  public double inverse(double expected) {
    return FastMath.log(Math.max(0, expected));
  }

  @Override
  public double mean(double centre, double deviation) {
    return expected(centre + deviation * deviation / 2);
  }

  @Override
  public Predictive.MeanSlopes meanSlopes(double centre, double deviation) {
    return new Predictive.MeanSlopes(mean(centre, deviation), mean(centre, deviation) / 2);
  }

  @Override
  public double latentVariance(double centre, double deviation) {
    double mean = mean(centre, deviation);
    return Math.min(
        Double.MAX_VALUE,
        mean * mean * FastMath.expm1(Math.min(deviation * deviation, Warp.LARGEST_LOG)));
  }

  @Override
  public double variance(double centre, double deviation) {
    return mean(centre, deviation) + latentVariance(centre, deviation);
  }

  @Override
  public double atMost(double value, double centre, double deviation) {
    double count = Math.floor(value);
    return count < 0
        ? 0
        : count < MANY
            ? fewAtMost((int) count, centre, deviation)
            : manyAtMost(count, centre, deviation);
  }

  /** By the trapezoid rule, in steps that are small beside both z's spread and Poisson's. */
  private double fewAtMost(int count, double centre, double deviation) {
    double step = 0.75 / Math.sqrt(1 + deviation * deviation * (count + 2));
    int steps = deviation > 0 ? (int) Math.ceil(SPAN / step) : 0;
    double sum = 0;
    double weights = 0;
    for (int node = -steps; node <= steps; node++) {
      double weight = FastMath.exp(-node * step * node * step / 2);
      double rate = expected(centre + deviation * step * node);
      double term = weight * FastMath.exp(-rate);
      for (int k = 1; k <= count + 1 && term > 0; k++) {
        sum += term;
        term *= rate / k;
      }
      weights += weight;
    }
    return Math.min(1, sum / weights);
  }

  /**
   * A count is at most k just if ln G exceeds z, where G is gamma with the shape k + 1. Their
   * difference is nearly normal, and the cube root of Wilson and Hilferty (1931) takes out its
   * skew.
   */
  private static double manyAtMost(double count, double centre, double deviation) {
    double middle = count + 0.5;
    double spread = Math.sqrt(1 / middle + deviation * deviation);
    double gap = (FastMath.log(middle) + 1 / (24 * middle * middle) - centre) / spread;
    double skew = 1 / (middle * middle * spread * spread * spread);
    double root = FastMath.cbrt(1 + skew * gap / 2);
    return ErrorDistribution.normalBelow(3 * gap / (root * root + root + 1) + skew / 6);
  }

  /** Gallops away from a guess until the outcome is bracketed, and then bisects. */
  @Override
  public double outcome(double score, double centre, double deviation) {
    double level = ErrorDistribution.normalBelow(score);
    double median = 1 + expected(centre);
    double guess = median * expected(score * Math.sqrt(deviation * deviation + 1 / median)) - 1;
    double high = Math.max(0, Math.min(LARGEST, Math.floor(guess)));
    double low = high;
    for (double step = 1; high < LARGEST && atMost(high, centre, deviation) < level; step *= 2) {
      low = high;
      high = Math.min(LARGEST, high + step);
    }
    for (double step = 1; low == high && low >= 0; step *= 2) {
      low = Math.max(-1, high - step);
      high = low >= 0 && atMost(low, centre, deviation) >= level ? low : high;
    }
    while (high - low > 1) {
      double middle = Math.floor((low + high) / 2);
      if (atMost(middle, centre, deviation) >= level) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /**
   * The sum over counts k of (F(k) - [y is at most k])^2. Of many counts, a run stands together.
   */
  @Override
  public double crps(double y, double centre, double deviation) {
    double first = outcome(-SCORED, centre, deviation);
    double end = outcome(SCORED, centre, deviation) + 1;
    double growth = FastMath.pow((end + 1) / (first + 1), 1.0 / MOST_SCORED) - 1;
    double sum = Math.max(0, first - y) + Math.max(0, y - end);
    for (double k = first, run; k < end; k += run) {
      run = Math.min(end - k, Math.max(1, Math.floor(k * growth)));
      double below = atMost(k + (run - 1) / 2, centre, deviation);
      double under = Math.max(0, Math.min(run, y - k));
      sum += under * below * below + (run - under) * (1 - below) * (1 - below);
    }
    return sum;
  }

  /** By Gauss-Hermite quadrature about the mode. */
  @Override
  public Tilt tilt(double y, double centre, double variance) {
    double mode = mode(y, centre, variance);
    double rate = expected(mode);
    double scale = Math.sqrt(2 / (rate + 1 / variance));
    double mass = 0;
    double first = 0;
    double second = 0;
    for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
      double step = scale * RULE.getPoint(node);
      // What is left of the log density beyond its parabola at the mode.
      double weight =
          RULE.getWeight(node)
              * FastMath.exp(-rate * (FastMath.expm1(step) - step - step * step / 2));
      mass += weight;
      first += weight * step;
      second += weight * step * step;
    }
    first /= mass;
    double atMode =
        y * mode - rate - Gamma.logGamma(y + 1) + Tilt.at(mode, centre, variance).logProbability();
    return new Tilt(
        atMode + FastMath.log(mass * scale),
        (mode + first - centre) / variance,
        (variance - (second / mass - first * first)) / (variance * variance));
  }

  /** Newton's method, which falls to it steadily from the right. */
  private double mode(double y, double centre, double variance) {
    double own = FastMath.log(y + Math.max(1, centre / variance));
    double z = Math.min(centre + variance * y, Math.max(Math.min(centre, 0), own));
    for (int round = 0; round < 100; round++) {
      double rate = expected(z);
      double step = (y - rate - (z - centre) / variance) / (rate + 1 / variance);
      z += step;
      if (Math.abs(step) < 1e-10) {
        break;
      }
    }
    return z;
  }

  @Override
  public double drift() {
    return 0.5;
  }
}
