package localgp.internal.draw;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import localgp.internal.distribution.ErrorDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/** Takes a standard normal error to the Student-t error that has its rank. Thread-safe. */
public final class Tails {
  private static final double STEP = 1.0 / 32;

  /** Errors are cut off here, where one in a thousand million lies beyond. */
  private static final double FARTHEST = 6;

  /** Just beyond the normal 99.9% quantile. */
  private static final int LAST_TAMED_STEP = 100;

  /** The deviations of a logarithm for which the start of the normal tails is tabulated. */
  private static final double DEVIATION_STEP = 1.0 / 16;

  private static final int DEVIATIONS = 64;

  private static final Map<Double, Tails> BY_FREEDOM = new ConcurrentHashMap<>();

  private final double[] errors = new double[(int) (FARTHEST / STEP) + 2];

  /** By deviation. An entry is 0 until it is needed, and any thread computes the same. */
  private final AtomicLongArray tamings = new AtomicLongArray(DEVIATIONS + 1);

  private Tails(double freedom) {
    for (int at = 1; at < errors.length; at++) {
      errors[at] =
          Double.isInfinite(freedom)
              ? at * STEP
              : -ErrorDistribution.quantile(Erf.erfc(at * STEP / Math.sqrt(2)) / 2, freedom);
    }
  }

  /** With infinite degrees of freedom, errors stay normal. */
  public static Tails of(double freedom) {
    return BY_FREEDOM.computeIfAbsent(freedom, Tails::new);
  }

  public double error(double normal) {
    double place = Math.min(Math.abs(normal), FARTHEST) / STEP;
    int at = (int) place;
    return Math.copySign(errors[at] + (place - at) * (errors[at + 1] - errors[at]), normal);
  }

  /** The same, but with normal tails beyond the error that has the rank of {@code start}. */
  public double tamedError(double normal, double start) {
    double inner = Math.max(-start, Math.min(start, normal));
    return error(inner) + Math.max(-FARTHEST, Math.min(FARTHEST, normal)) - inner;
  }

  /**
   * Where the tails must turn normal for a logarithm with the standard deviation s.
   *
   * <p>The exponential of Student's t has no mean, so a prediction is that of a normal error, with
   * the factor exp(s^2 / 2). At the same variance t has the narrower middle and the wider tails, so
   * there is a start at which the draws have that mean too. It is never beyond the 99.9% quantile,
   * or one cell in thousands would outweigh all the others of its region.
   */
  public double tamingFor(double deviation) {
    double place = Math.min(deviation / DEVIATION_STEP, DEVIATIONS);
    int at = Math.min((int) place, DEVIATIONS - 1);
    return taming(at) + (place - at) * (taming(at + 1) - taming(at));
  }

  private double taming(int at) {
    if (tamings.get(at) == 0) {
      tamings.set(at, Double.doubleToLongBits(solveTaming(at * DEVIATION_STEP)));
    }
    return Double.longBitsToDouble(tamings.get(at));
  }

  private double solveTaming(double deviation) {
    int step = LAST_TAMED_STEP;
    double excess = excess(deviation, step * STEP);
    double beyond = 0;
    while (excess > 0) {
      beyond = excess;
      excess = excess(deviation, --step * STEP);
    }
    return STEP * (beyond == 0 ? step : step + excess / (excess - beyond));
  }

  /** In proportion to the mean of exp(s e) for tamed errors e, less that for normal ones. */
  private double excess(double deviation, double start) {
    double sum = 0;
    for (double normal = STEP; normal <= FARTHEST; normal += STEP) {
      sum +=
          FastMath.exp(-normal * normal / 2)
              * (FastMath.cosh(deviation * tamedError(normal, start))
                  - FastMath.cosh(deviation * normal));
    }
    return sum;
  }
}
