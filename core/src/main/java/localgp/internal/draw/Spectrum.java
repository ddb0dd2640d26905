package localgp.internal.draw;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import localgp.internal.kernel.Correlation;
import localgp.settings.Kernel;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * A correlation is the mean of cos(w . d) over random frequencies w (Bochner), in every direction
 * alike. This is the density of t = ln |w|, tabulated. Immutable.
 *
 * <p>With d axes, |w|^2 / 4 is Gamma(d / 2) for the Gaussian kernel, and |w|^2 / 2v is Beta-prime(d
 * / 2, v) for Matern's of smoothness v. The power-exponential kernel is the mean of the Gaussian
 * exp(-s r^2) over a positive stable s of index p / 2.
 */
final class Spectrum {
  static final double LOWEST = -16;
  static final double STEP = 0.01;
  static final int CELLS = 4_600;

  /** Stands for a density of 0, which could not be interpolated. */
  private static final double LEAST_LOG = -700;

  /**
   * Rougher parts of a stable mixture are put at this ln(s) / 2, where they are as good as noise.
   */
  private static final double ROUGHEST = 22;

  private static final int ANGLES = 1_500;
  private static final double ANGLE_STEP = 0.02;

  /** At the middle of each cell. */
  private final double[] logDensities = new double[CELLS];

  Spectrum(Correlation correlation, int axes) {
    double half = axes / 2.0;
    DoubleUnaryOperator logDensity =
        switch (correlation.family()) {
          case EXPONENTIAL -> matern(half, 0.5);
          case MATERN32 -> matern(half, 1.5);
          case MATERN52 -> matern(half, 2.5);
          default -> gaussian(half);
        };
    Arrays.setAll(
        logDensities, cell -> Math.max(LEAST_LOG, logDensity.applyAsDouble(middle(cell))));
    if (correlation.family() == Kernel.POWER_EXPONENTIAL && correlation.power() < 2) {
      mixOverScales(correlation.power() / 2);
    }
  }

  private static double middle(int cell) {
    return LOWEST + (cell + 0.5) * STEP;
  }

  private static DoubleUnaryOperator matern(double half, double smoothness) {
    double constant = FastMath.log(2) - Beta.logBeta(half, smoothness);
    return t -> {
      double log = 2 * t - FastMath.log(2 * smoothness);
      return constant + half * log - (half + smoothness) * FastMath.log1p(FastMath.exp(log));
    };
  }

  private static DoubleUnaryOperator gaussian(double half) {
    double constant = FastMath.log(2) - Gamma.logGamma(half);
    return t -> {
      double log = 2 * t - FastMath.log(4);
      return constant + half * log - FastMath.exp(log);
    };
  }

  /** Turns the Gaussian's density into the mixture's. A scale s shifts t by ln(s) / 2. */
  private void mixOverScales(double index) {
    double[] gaussian =
        Arrays.stream(logDensities).map(log -> log > -60 ? FastMath.exp(log) : 0).toArray();
    double[] mixed = new double[CELLS];
    DoubleUnaryOperator survival = stableSurvival(index);
    int last = (int) (ROUGHEST / STEP);
    double before = 1;
    for (int shift = (int) (LOWEST / STEP); shift <= last; shift++) {
      double after = shift == last ? 0 : survival.applyAsDouble(2 * (shift + 0.5) * STEP);
      for (int cell = Math.max(0, shift); cell < Math.min(CELLS, CELLS + shift); cell++) {
        mixed[cell] += (before - after) * gaussian[cell - shift];
      }
      before = after;
    }
    Arrays.setAll(logDensities, cell -> mixed[cell] > 0 ? FastMath.log(mixed[cell]) : LEAST_LOG);
  }

  /**
   * P(ln s > x), by Kanter's (1975) mean of 1 - exp(-A(u) exp(-x a / (1 - a))) over angles u from 0
   * to pi. Large scales come from angles near pi, so these lie ever closer to it.
   */
  private static DoubleUnaryOperator stableSurvival(double index) {
    double exponent = index / (1 - index);
    double[] weights = new double[ANGLES];
    double[] logs = new double[ANGLES];
    for (int node = 0; node < ANGLES; node++) {
      weights[node] = -FastMath.expm1(-ANGLE_STEP) * FastMath.exp(-node * ANGLE_STEP);
      double rest = Math.PI * FastMath.exp(-(node + 0.5) * ANGLE_STEP);
      double angle = Math.PI - rest;
      logs[node] =
          exponent * FastMath.log(FastMath.sin(index * angle))
              + FastMath.log(FastMath.sin((1 - index) * angle))
              - (1 + exponent) * FastMath.log(FastMath.sin(rest));
    }
    return x -> {
      double sum = 0;
      for (int node = 0; node < ANGLES; node++) {
        double log = logs[node] - exponent * x;
        sum += weights[node] * (log > 4 ? 1 : log < -60 ? 0 : -FastMath.expm1(-FastMath.exp(log)));
      }
      return sum;
    };
  }

  double logDensity(double t) {
    double place = (t - LOWEST) / STEP - 0.5;
    if (!(place >= 0 && place < CELLS - 1)) {
      return LEAST_LOG;
    }
    int cell = (int) place;
    return logDensities[cell] + (place - cell) * (logDensities[cell + 1] - logDensities[cell]);
  }

  /** The share of the variance in one cell of the table. */
  double mass(int cell) {
    return STEP * FastMath.exp(logDensities[cell]);
  }
}
