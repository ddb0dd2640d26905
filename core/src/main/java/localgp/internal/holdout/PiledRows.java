package localgp.internal.holdout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.BoundShift;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Predictive;
import localgp.internal.distribution.Scores;
import localgp.internal.distribution.Warp;
import localgp.internal.distribution.WarpedPredictive;
import localgp.internal.model.Calibration;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Calibrates a response that piles up on a bound, by a censored regression on the held-out rows
 * (Tobin, 1958): a row on a bound only says that z lay beyond it. Counting how many rows the
 * intervals hold would not do, as those on the bound nearly always are, and so would make up for
 * misses among the others. The likelihood attends to the many rows near the bound, so the variances
 * are then scaled to give the best interval score in the user's units, among the scales that hold
 * at least 95% of all the rows, and 90% to 95% of those off the bound.
 */
final class PiledRows {
  private static final int LEAST_ROWS = 20;
  private static final double LEAST_COVERAGE = 0.9;

  // The unknowns: the shift, the logarithm of the tail's freedom, and then that of each knot's
  // gain.
  private static final int SHIFT = 0;
  private static final int TAIL = 1;
  private static final int KNOTS = 2;

  private static final double STRONGEST_SHIFT = 5;
  private static final double LARGEST_GAIN = 4;
  private static final double FURTHER_STEP = 0.1;
  private static final int FURTHER_STEPS = 15;

  private final Warp warp;
  private final List<HeldOut> rows;
  private final List<HeldOut> usual;

  /** Takes the rows of all the situations, and those of the usual one. */
  PiledRows(Warp warp, List<HeldOut> rows, List<HeldOut> usual) {
    this.usual = usual;
    this.warp = warp;
    this.rows = rows.stream().filter(row -> row.unitVariance() > 0).toList();
  }

  private long piled() {
    return rows.stream().filter(row -> warp.side(row.observed()) != 0).count();
  }

  /** Whether enough rows lie on a bound, and enough off it. */
  boolean applies() {
    return Math.min(piled(), rows.size() - piled()) >= LEAST_ROWS;
  }

  /** That of the usual rows, in the user's units. */
  double intervalScore(Calibration calibration) {
    return scored(calibration).intervalScore;
  }

  /** Improves on a calibration that took no account of bounds, if enough rows lie on one. */
  Calibration refit(Calibration plain) {
    if (!plain.measured() || !applies()) {
      return plain;
    }
    int count = KNOTS + plain.factors().size();
    double[] best =
        new BOBYQAOptimizer(2 * count + 1, 0.5, 0.02)
            .optimize(
                MaxEval.unlimited(),
                new ObjectiveFunction(
                    point ->
                        logLikelihood(calibration(plain, point, 0, StrictMath.exp(point[TAIL])))),
                GoalType.MAXIMIZE,
                new InitialGuess(point(count, 2, 6, 0.7)),
                new SimpleBounds(
                    point(count, 0, 3, -LARGEST_GAIN),
                    point(count, STRONGEST_SHIFT, 30, LARGEST_GAIN)))
            .getPoint();
    double free = 1 - (double) piled() / rows.size();
    double least = Math.max(Intervals.LEVEL, 1 - (1 - LEAST_COVERAGE) * free);
    double most = 1 - (1 - Intervals.LEVEL) * free;
    return IntStream.rangeClosed(-FURTHER_STEPS, FURTHER_STEPS)
        .mapToObj(
            step ->
                scored(
                    calibration(
                        plain, best, step * FURTHER_STEP, Math.rint(StrictMath.exp(best[TAIL])))))
        .min(
            Comparator.<Scored>comparingDouble(
                    trial -> Math.max(0, Math.max(least - trial.coverage, trial.coverage - most)))
                .thenComparingDouble(Scored::intervalScore))
        .orElseThrow()
        .calibration;
  }

  private record Scored(Calibration calibration, double coverage, double intervalScore) {}

  private Scored scored(Calibration calibration) {
    Predictive predictive = new WarpedPredictive(warp, Intervals.LEVEL).with(calibration.shift());
    Scores scores = new Scores(Intervals.LEVEL);
    for (HeldOut row : usual) {
      predictive.set(row.centre(), variance(row, calibration), calibration.tail());
      scores.add(row.observed(), predictive.mean(), predictive.lower(), predictive.upper(), 0);
    }
    return new Scored(calibration, scores.coverage(), scores.intervalScore());
  }

  private static double variance(HeldOut row, Calibration calibration) {
    return calibration.factorAt(row.unitVariance()) * row.variance(calibration.local());
  }

  private static double[] point(int count, double shift, double tail, double gain) {
    double[] point = new double[count];
    Arrays.fill(point, gain);
    point[SHIFT] = shift;
    point[TAIL] = StrictMath.log(tail);
    return point;
  }

  private static Calibration calibration(
      Calibration plain, double[] point, double gain, double tail) {
    return new Calibration(
        plain.local(),
        plain.unitVariances(),
        IntStream.range(0, plain.factors().size())
            .mapToObj(
                knot -> plain.factors().get(knot) * StrictMath.exp(point[KNOTS + knot] + gain))
            .toList(),
        tail,
        plain.reach(),
        new BoundShift(point[SHIFT]));
  }

  private double logLikelihood(Calibration calibration) {
    return Arrays.stream(
            rows.parallelStream().mapToDouble(row -> logLikelihood(row, calibration)).toArray())
        .sum();
  }

  private double logLikelihood(HeldOut row, Calibration calibration) {
    double deviation = Math.sqrt(variance(row, calibration));
    if (!(deviation > 0)) {
      return 0;
    }
    double error =
        warp.forward(row.observed()) - calibration.shift().centre(warp, row.centre(), deviation);
    int side = warp.side(row.observed());
    return side == 0
        ? ErrorDistribution.logDensity(error, deviation, calibration.tail())
        : StrictMath.log(
            Double.MIN_NORMAL
                + ErrorDistribution.above(side * error / deviation, calibration.tail()));
  }
}
