package localgp.internal.holdout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Moments;

/**
 * How much better one predictor did than another on the same held-out rows.
 *
 * @param log the logarithm of the old loss over the new
 * @param error its standard error, from the rows' paired differences
 */
public record Gain(double log, double error) {
  /** A smaller gain is not worth a richer model. */
  private static final double LEAST = 0.004;

  private static final double STANDARD_ERRORS = 1.3;

  /** The level of the intervals that are compared. Its score is less noisy than that of 95%. */
  private static final double LEVEL = 0.8;

  private static final double DENSITY_FREEDOM = 5;

  /** In the geometric mean of the RMSE and the MAE; the first alone hangs on a few rows. */
  public static Gain inError(List<HeldOut> before, List<HeldOut> after) {
    Gain squared =
        of(
            losses(before, row -> row.error() * row.error()),
            losses(after, row -> row.error() * row.error()));
    Gain absolute =
        of(
            losses(before, row -> Math.abs(row.error())),
            losses(after, row -> Math.abs(row.error())));
    return new Gain((squared.log / 2 + absolute.log) / 2, (squared.error / 2 + absolute.error) / 2);
  }

  /** In the interval score, once each has been scaled to the right coverage. */
  public static Gain inIntervals(
      List<HeldOut> before, Warp warpBefore, List<HeldOut> after, Warp warpAfter) {
    return of(intervalScores(before, warpBefore), intervalScores(after, warpAfter));
  }

  /** In the mean log density of the errors under their local variances, with heavy tails. */
  public static Gain inDensity(List<HeldOut> before, List<HeldOut> after) {
    ToDoubleFunction<HeldOut> density =
        row ->
            ErrorDistribution.logDensity(
                row.distance(), Math.sqrt(row.localVariance()), DENSITY_FREEDOM);
    if (before.isEmpty()) {
      return new Gain(0, 0);
    }
    double[] old = losses(before, density);
    double[] now = losses(after, density);
    Moments differences =
        Moments.of(IntStream.range(0, old.length).mapToDouble(i -> now[i] - old[i]).toArray());
    return new Gain(differences.mean(), differences.deviation() / Math.sqrt(old.length));
  }

  private static double[] intervalScores(List<HeldOut> rows, Warp warp) {
    return Stream.of(false, true)
        .map(local -> intervalScores(rows, warp, local))
        .min(Comparator.comparingDouble(scores -> Arrays.stream(scores).sum()))
        .orElseThrow();
  }

  private static double[] intervalScores(List<HeldOut> rows, Warp warp, boolean local) {
    ToDoubleFunction<HeldOut> needed =
        row -> row.distance() == 0 ? 0 : row.distance() / Math.sqrt(row.variance(local));
    List<HeldOut> sorted = rows.stream().sorted(Comparator.comparingDouble(needed)).toList();
    double[] covered = losses(sorted, row -> 1);
    IntStream.range(1, covered.length).forEach(i -> covered[i] += covered[i - 1]);
    int rank =
        (int)
            Arrays.stream(covered).filter(sum -> sum < LEVEL * covered[covered.length - 1]).count();
    double deviations = needed.applyAsDouble(sorted.get(rank));
    return losses(
        rows,
        row -> {
          double half = deviations * Math.sqrt(row.variance(local));
          double lower = warp.inverse(row.centre() - half);
          double upper = warp.inverse(row.centre() + half);
          return upper
              - lower
              + 2
                  / (1 - LEVEL)
                  * Math.max(0, Math.max(lower - row.observed(), row.observed() - upper));
        });
  }

  private static double[] losses(List<HeldOut> rows, ToDoubleFunction<HeldOut> loss) {
    return rows.stream().mapToDouble(row -> row.weight() * loss.applyAsDouble(row)).toArray();
  }

  private static Gain of(double[] before, double[] after) {
    if (before.length == 0) {
      return new Gain(0, 0);
    }
    double old = Arrays.stream(before).sum() / before.length;
    double now = Arrays.stream(after).sum() / after.length;
    if (!(old > 0 && now > 0 && Double.isFinite(old + now))) {
      return new Gain(now < old ? 1 : now == old ? 0 : -1, 0);
    }
    double[] differences =
        IntStream.range(0, before.length)
            .mapToDouble(i -> before[i] / old - after[i] / now)
            .toArray();
    return new Gain(
        StrictMath.log(old / now), Moments.of(differences).deviation() / Math.sqrt(before.length));
  }

  /** The mean of two gains on different rows, in which the other has the given weight. */
  public Gain blend(Gain other, double weight) {
    return new Gain(
        log + weight * (other.log - log),
        StrictMath.hypot((1 - weight) * error, weight * other.error));
  }

  /** Whether it is too large for chance. */
  public boolean clear() {
    return log > Math.max(LEAST, STANDARD_ERRORS * error);
  }

  /** Whether it is a gain, but so uncertain that more rows might change the verdict. */
  public boolean undecided() {
    return log > 0 && log < 2 * error && error > LEAST;
  }

  /** The share by which the loss fell. */
  public double share() {
    return 1 - StrictMath.exp(-log);
  }
}
