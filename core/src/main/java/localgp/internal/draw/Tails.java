package localgp.internal.draw;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import localgp.internal.distribution.ErrorDistribution;
import org.apache.commons.math3.special.Erf;

/** Takes a standard normal error to the Student-t error that has its rank. Immutable. */
public final class Tails {
  private static final double STEP = 1.0 / 32;

  /** Errors are cut off here, where one in a thousand million lies beyond. */
  private static final double FARTHEST = 6;

  /** Just beyond the normal 99.9% quantile. */
  private static final double TAMED_BEYOND = 3.125;

  private static final Map<Double, Tails> BY_FREEDOM = new ConcurrentHashMap<>();

  private final double[] errors = new double[(int) (FARTHEST / STEP) + 2];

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

  /**
   * The same, but with normal tails beyond the 99.9% quantiles. The exponential of Student's t has
   * no mean, so one cell in thousands would otherwise outweigh all the others of its region.
   */
  public double tamedError(double normal) {
    double inner = Math.max(-TAMED_BEYOND, Math.min(TAMED_BEYOND, normal));
    return error(inner) + Math.max(-FARTHEST, Math.min(FARTHEST, normal)) - inner;
  }
}
