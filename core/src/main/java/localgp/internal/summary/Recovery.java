package localgp.internal.summary;

import java.util.function.DoubleUnaryOperator;
import localgp.internal.distribution.BoundShift;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Predictive;
import localgp.internal.distribution.Warp;
import localgp.internal.distribution.WarpedPredictive;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Finds a prediction's distribution again from its written mean, variance and interval. For one
 * thread.
 *
 * <p>At a fixed mean, the variance rises with z's deviation, so the two fix z; an end of the
 * interval that is within the bounds then gives the degrees of freedom. The exception is an
 * untransformed mean that lies on a bound, and so hides how far z's centre is beyond it. The
 * nearest centre that suits the variance and the interval is then taken.
 */
public final class Recovery {
  private static final double TOLERANCE = 1e-10;
  private static final double FIRST_STEP = 0.02;
  private static final double GROWTH = 1.5;
  private static final int MOST_STEPS = 20;

  /** The distribution of z, which the {@link Warp} takes to the response. */
  public record Latent(double centre, double deviation, double freedom) {}

  private final Warp warp;
  private final double tail;
  private final int mostFreedom;
  private final ErrorDistribution errors;
  private final WarpedPredictive trial;

  /**
   * For intervals at this level.
   *
   * @param tail the most degrees of freedom of any prediction, or infinity
   * @param mostFreedom the rows of a full sub-design if they estimate the variance, or else 0
   */
  public Recovery(Warp warp, BoundShift shift, double level, double tail, int mostFreedom) {
    this.warp = warp;
    this.tail = tail;
    this.mostFreedom = (int) Math.min(tail, mostFreedom);
    errors = new ErrorDistribution(level);
    trial = new WarpedPredictive(warp, level).with(shift);
  }

  public Latent of(double mean, double variance, double lower, double upper) {
    double usual = mostFreedom > 2 ? mostFreedom : tail;
    if (warp.equals(Warp.NONE) || !(variance > 0)) {
      double deviation = Math.sqrt(variance);
      return new Latent(warp.forward(mean), deviation, freedom((upper - lower) / 2 / deviation));
    }
    double end =
        isFree(upper) ? warp.forward(upper) : isFree(lower) ? warp.forward(lower) : Double.NaN;
    double reach = errors.halfWidth(usual);
    if (trial.meanIsMedian() && !isFree(mean)) {
      return Double.isNaN(end)
          ? new Latent(mean, 0, usual)
          : beyondBound(mean, variance, end, usual);
    }
    boolean both = isFree(lower) && isFree(upper) && lower < upper;
    double middle = both ? (warp.forward(lower) + end) / 2 : warp.forward(mean);
    DoubleUnaryOperator centreAt =
        both || trial.meanIsMedian()
            ? deviation -> middle
            : deviation ->
                middle
                    + deviation
                        * rising(
                            t ->
                                (at(middle + deviation * t, deviation).mean() - mean)
                                    / Math.sqrt(variance));
    double guess = both ? (end - middle) / reach : Math.sqrt(variance) * warp.slope(mean, 0);
    double deviation =
        guess
            * Math.exp(
                rising(
                    log -> {
                      double tried = guess * Math.exp(log);
                      return at(centreAt.applyAsDouble(tried), tried).variance() / variance - 1;
                    }));
    double centre = centreAt.applyAsDouble(deviation);
    return new Latent(
        centre, deviation, Double.isNaN(end) ? usual : freedom(Math.abs(end - centre) / deviation));
  }

  private Latent beyondBound(double bound, double variance, double end, double freedom) {
    double reach = Math.copySign(errors.halfWidth(freedom), end - bound);
    double least = (end - bound) / reach;
    DoubleUnaryOperator miss =
        log ->
            at(end - reach * least * Math.exp(log), least * Math.exp(log)).variance() / variance
                - 1;
    double deviation = least * Math.exp(root(miss, FIRST_STEP));
    return new Latent(end - reach * deviation, deviation, freedom);
  }

  private boolean isFree(double y) {
    return warp.side(y) == 0;
  }

  private Predictive at(double centre, double deviation) {
    trial.place(centre, deviation * deviation, tail);
    return trial;
  }

  /** A search may stop early, so the degrees of freedom are read off the interval's half width. */
  private double freedom(double halfWidth) {
    double best = tail;
    double miss = Math.abs(errors.halfWidth(best) - halfWidth);
    for (int freedom = mostFreedom; freedom > 2 && miss > 1e-7; freedom--) {
      double gap = Math.abs(errors.halfWidth(freedom) - halfWidth);
      if (gap < miss) {
        best = freedom;
        miss = gap;
      }
    }
    return best;
  }

  private double rising(DoubleUnaryOperator function) {
    return root(function, function.applyAsDouble(0) > 0 ? -FIRST_STEP : FIRST_STEP);
  }

  /** The first root from 0 in the step's direction, or failing that the closest approach. */
  private double root(DoubleUnaryOperator function, double firstStep) {
    double first = function.applyAsDouble(0);
    double best = 0;
    double least = Math.abs(first);
    double from = 0;
    double step = firstStep;
    for (int count = 0; count < MOST_STEPS && least > TOLERANCE; count++) {
      double to = from + step;
      double value = function.applyAsDouble(to);
      if (value * first < 0) {
        return new BrentSolver(TOLERANCE / 100)
            .solve(
                Integer.MAX_VALUE, function::applyAsDouble, Math.min(from, to), Math.max(from, to));
      }
      if (Math.abs(value) < least) {
        best = to;
        least = Math.abs(value);
      }
      from = to;
      step *= GROWTH;
    }
    return best;
  }
}
