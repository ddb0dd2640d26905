package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Warp;

/**
 * How much better one predictor did than another on the same held-out rows.
 *
 * @param log the logarithm of the old loss over the new
 * @param error its standard error, from the paired differences of whole groups or blocks
 */
public record Gain(double log, double error) {
  /** A smaller gain or loss is not worth heeding. */
  private static final double LEAST = 0.004;

  /** The size of a usual gain. */
  private static final double USUAL = 0.05;

  private static final double STANDARD_ERRORS = 1.3;
  private static final double DENSITY_FREEDOM = 5;

  /** In the geometric mean of the RMSE and the MAE; the first alone hangs on a few rows. */
  public static Gain inError(List<HeldOut> before, List<HeldOut> after) {
    Gain squared = relative(before, after, row -> row.error() * row.error());
    Gain absolute = relative(before, after, row -> Math.abs(row.error()));
    return new Gain((squared.log / 2 + absolute.log) / 2, (squared.error / 2 + absolute.error) / 2);
  }

  /** In the score of central 95% intervals in the user's units, under the local variances. */
  static Gain inIntervals(
      List<HeldOut> before, Warp warpBefore, List<HeldOut> after, Warp warpAfter) {
    return relative(
        before,
        losses(before, row -> intervalScore(row, warpBefore)),
        losses(after, row -> intervalScore(row, warpAfter)));
  }

  private static double intervalScore(HeldOut row, Warp warp) {
    double half = 1.96 * Math.sqrt(row.localVariance());
    double lower = warp.inverse(row.centre() - half);
    double upper = warp.inverse(row.centre() + half);
    return upper
        - lower
        + 2
            / (1 - Intervals.LEVEL)
            * Math.max(0, Math.max(lower - row.observed(), row.observed() - upper));
  }

  /** In the mean log density of the errors under their local variances, with heavy tails. */
  public static Gain inDensity(List<HeldOut> before, List<HeldOut> after) {
    ToDoubleFunction<HeldOut> density =
        row ->
            ErrorDistribution.logDensity(
                row.distance(), Math.sqrt(row.localVariance()), DENSITY_FREEDOM);
    double[] old = losses(before, density);
    double[] now = losses(after, density);
    double mean = (Arrays.stream(now).sum() - Arrays.stream(old).sum()) / old.length;
    return old.length == 0
        ? new Gain(0, 0)
        : new Gain(mean, HeldOut.standardError(before, i -> now[i] - old[i] - mean));
  }

  private static double[] losses(List<HeldOut> rows, ToDoubleFunction<HeldOut> loss) {
    return rows.stream().mapToDouble(row -> row.weight() * loss.applyAsDouble(row)).toArray();
  }

  private static Gain relative(
      List<HeldOut> before, List<HeldOut> after, ToDoubleFunction<HeldOut> loss) {
    return relative(before, losses(before, loss), losses(after, loss));
  }

  private static Gain relative(List<HeldOut> rows, double[] first, double[] second) {
    double old = Arrays.stream(first).average().orElse(0);
    double now = Arrays.stream(second).average().orElse(0);
    if (!(old > 0 && now > 0 && Double.isFinite(old + now))) {
      return new Gain(now < old ? 1 : now == old ? 0 : -1, 0);
    }
    return new Gain(
        StrictMath.log(old / now),
        HeldOut.standardError(rows, i -> first[i] / old - second[i] / now));
  }

  /** The mean of two gains on different rows, in which the other has the given weight. */
  public Gain blend(Gain other, double weight) {
    return new Gain(
        log + weight * (other.log - log),
        StrictMath.hypot((1 - weight) * error, weight * other.error));
  }

  public Gain less(double bias) {
    return new Gain(log - bias, error);
  }

  /**
   * Drawn towards 0 as far as it is uncertain, so that in a blend no noisy gain outweighs a sure
   * one.
   */
  Gain shrunk() {
    double trust = 1 / (1 + error * error / (USUAL * USUAL));
    return new Gain(trust * log, trust * error);
  }

  /** Whether it is too large for chance. */
  public boolean clear() {
    return log > Math.max(LEAST, STANDARD_ERRORS * error);
  }

  /** Whether any loss is one that chance explains. */
  public boolean harmless() {
    return log > -Math.max(LEAST, 2 * error);
  }

  /** The share by which the loss fell, or 0 if that is not clear. */
  public double share() {
    return clear() ? 1 - StrictMath.exp(-log) : 0;
  }
}
