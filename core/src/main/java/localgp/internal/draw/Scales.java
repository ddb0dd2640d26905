package localgp.internal.draw;

import static localgp.internal.draw.Spectrum.CELLS;
import static localgp.internal.draw.Spectrum.LOWEST;
import static localgp.internal.draw.Spectrum.STEP;

import org.apache.commons.math3.util.FastMath;

/**
 * The distribution that frequencies are taken from, in place of their {@link Spectrum}. Immutable.
 *
 * <p>What the rows leave unknown lies in the spectrum's far upper tail, and the mean of a wide
 * region depends on its lower tail, so the spectrum itself would rarely give the frequencies that
 * matter. Here ln((F + low) / (T + high)) is uniform, where F and T are the shares of the variance
 * below and above a frequency: each tenfold fall of either tail gets equally many.
 */
final class Scales {
  private static final double LEAST_LOW = 1e-5;

  /** For patches with scales of their own: how far, in cells of the table, they usually stray. */
  private static final double STRAY = 40;

  private final double[] cumulative = new double[CELLS + 1];

  /**
   * Spreads the frequencies down to waves as long as the extent of the rows.
   *
   * @param high the least share of the variance that matters
   */
  Scales(Spectrum spectrum, double extent, double high, boolean adapted) {
    double[] above = new double[CELLS + 1];
    double low = 0;
    for (int cell = CELLS - 1; cell >= 0; cell--) {
      above[cell] = above[cell + 1] + spectrum.mass(cell);
      low += extent * FastMath.exp(LOWEST + cell * STEP) < 1 ? spectrum.mass(cell) : 0;
    }
    double[] shares = new double[CELLS];
    double below = Math.max(low, LEAST_LOW);
    for (int cell = 0; cell < CELLS; cell++) {
      double mass = spectrum.mass(cell);
      shares[cell] = FastMath.log1p(mass / below) + FastMath.log1p(mass / (above[cell + 1] + high));
      below += mass;
    }
    if (adapted) {
      blur(shares);
    }
    for (int cell = 0; cell < CELLS; cell++) {
      cumulative[cell + 1] = cumulative[cell] + shares[cell];
    }
  }

  /** Convolves with a two-sided exponential. */
  private static void blur(double[] shares) {
    for (int cell = 1; cell < CELLS; cell++) {
      shares[cell] += (shares[cell - 1] - shares[cell]) * (1 - 1 / STRAY);
    }
    for (int cell = CELLS - 2; cell >= 0; cell--) {
      shares[cell] += (shares[cell + 1] - shares[cell]) * (1 - 1 / STRAY);
    }
  }

  /** A value of t = ln |w|, and the density there. */
  record Scale(double t, double density) {}

  /** The quantile at a probability from 0 up to 1. */
  Scale at(double probability) {
    double total = cumulative[CELLS];
    double target = Math.min(probability * total, Math.nextDown(total));
    int cell = 0;
    for (int end = CELLS; end - cell > 1; ) {
      int middle = (cell + end) >>> 1;
      if (cumulative[middle] <= target) {
        cell = middle;
      } else {
        end = middle;
      }
    }
    double share = cumulative[cell + 1] - cumulative[cell];
    return new Scale(
        LOWEST + (cell + (target - cumulative[cell]) / share) * STEP, share / (total * STEP));
  }
}
