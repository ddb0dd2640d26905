package localgp.internal.likelihood;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.OptionalDouble;
import localgp.internal.kernel.Correlation;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.PointColumns;

/**
 * The paper's local MLE of theta on a finished sub-design, with no prior. For one thread.
 *
 * <p>The unknowns are the logarithms of multipliers on the first kernel's theta: one for all its
 * axes, or one each. A second kernel and the linear terms stay as they are.
 */
public final class LocalEstimate {
  private static final int LEAST_ROWS = 3;

  private final Covariance covariance;
  private final OptionalDouble variance;
  private final CorrelationMatrix matrix;
  private final PointColumns points;
  private final BoundedAscent ascent;
  private final BoundedAscent.Objective objective = this::logLikelihood;
  private final double[] low;
  private final double[] high;
  private final double[] logMultipliers;
  private final double[] unusedGradient;
  private final double[] precisions;
  private final double[] diagonal;
  private final double[] residuals;
  private final double[] solved;
  private final double[] pairWeights;
  private final double[] slopes;

  /** By pair: what the covariance has besides the first kernel. Empty if it has nothing. */
  private final double[] rest;

  private final double[] point;
  private int size;

  /**
   * The range of each log multiplier also tells how many there are.
   *
   * @param variance the process variance, unless it is estimated on each sub-design too
   */
  public LocalEstimate(
      Covariance covariance, int capacity, double[] low, double[] high, OptionalDouble variance) {
    this.covariance = covariance;
    this.variance = variance;
    this.low = low;
    this.high = high;
    int groups = low.length;
    matrix = new CorrelationMatrix(capacity, covariance.axes(), groups);
    points = new PointColumns(covariance, capacity);
    ascent = new BoundedAscent(groups, groups == 1 ? 1e-7 : 1e-3);
    logMultipliers = new double[groups];
    unusedGradient = new double[groups];
    precisions = new double[groups];
    diagonal = new double[capacity];
    residuals = new double[capacity];
    solved = new double[capacity];
    pairWeights = new double[Cholesky.pairs(capacity)];
    slopes = new double[pairWeights.length];
    rest = new double[covariance.radial() ? 0 : pairWeights.length];
    point = new double[covariance.width()];
  }

  /** The memory that an estimate takes, at most. */
  public static long bytesNeeded(int inputs, int size) {
    return (long) size * size * (inputs + 10) / 2 * Double.BYTES;
  }

  /** Sets one row of the sub-design. */
  public void setRow(int j, double[] axes, double noise) {
    matrix.setPoint(j, axes);
    points.set(j, axes);
    diagonal[j] = covariance.variance(axes) + noise;
  }

  /**
   * Estimates theta from the first rows that were set, and their responses less the mean. On
   * success it replaces the responses by L^-1 times them, and writes L^-1 k(X_j, x), both for the
   * new theta. On failure it changes neither.
   */
  public boolean refit(int rows, double[] location, double[] responses, double[] whitened) {
    size = rows;
    if (size < LEAST_ROWS) {
      return false;
    }
    matrix.usePoints(size);
    findRest();
    System.arraycopy(responses, 0, residuals, 0, size);
    for (int group = 0; group < low.length; group++) {
      logMultipliers[group] = Math.max(low[group], Math.min(high[group], 0));
    }
    double value = ascent.maximise(objective, logMultipliers, low, high);
    if (Double.isNaN(value)) {
      return false;
    }
    // A long flat shoulder can hold a lesser peak. A higher value at the far end gives it away.
    if (logLikelihood(high, unusedGradient) > value) {
      System.arraycopy(high, 0, logMultipliers, 0, high.length);
      ascent.maximise(objective, logMultipliers, low, high);
    }
    factor(logMultipliers);
    covariancesWith(location, whitened);
    matrix.cholesky().solveLower(whitened);
    matrix.cholesky().solveLower(responses);
    return true;
  }

  private void findRest() {
    if (rest.length == 0) {
      return;
    }
    for (int j = 0, at = 0; j < size; at += size - 1 - j, j++) {
      points.get(j, point);
      points.fill(point, solved, j + 1, size);
      System.arraycopy(solved, j + 1, rest, at, size - 1 - j);
    }
    Arrays.fill(precisions, 1);
    LOOPS.combine(
        rest, 1, matrix.correlate(correlation(), precisions), -weight(), 0, matrix.pairs());
  }

  private void covariancesWith(double[] location, double[] out) {
    correlationsWith(location, true, out);
    if (rest.length > 0) {
      correlationsWith(location, false, solved);
      LOOPS.combine(out, weight(), solved, -weight(), 0, size);
      points.fill(location, solved, 0, size);
      LOOPS.combine(out, 1, solved, 1, 0, size);
    }
  }

  private void correlationsWith(double[] location, boolean refitted, double[] out) {
    for (int j = 0; j < size; j++) {
      out[j] = 0;
      for (int axis = 0; axis < covariance.axes(); axis++) {
        double gap = points.column(axis)[j] - location[axis];
        out[j] += gap * gap * (refitted ? precision(axis) : 1);
      }
    }
    correlation().apply(out, 0, size);
  }

  /** The global theta of an axis over the local one, as of the last successful estimate. */
  public double precision(int axis) {
    return precisions[axis % precisions.length];
  }

  private Correlation correlation() {
    return covariance.correlations().get(0);
  }

  private double weight() {
    return covariance.weights().get(0);
  }

  private boolean factor(double[] logs) {
    for (int group = 0; group < logs.length; group++) {
      precisions[group] = StrictMath.exp(-logs[group]);
    }
    double[] pairs = matrix.correlate(correlation(), precisions);
    if (rest.length > 0) {
      System.arraycopy(pairs, 0, pairWeights, 0, matrix.pairs());
      pairs = pairWeights;
      LOOPS.combine(pairs, weight(), rest, 1, 0, matrix.pairs());
    }
    return matrix.cholesky().factor(size, diagonal, pairs);
  }

  /** The gradient is half the trace of (a a' / sigma^2 - K^-1) dK, where a = K^-1 y. */
  private double logLikelihood(double[] logs, double[] gradient) {
    if (!factor(logs)) {
      return Double.NaN;
    }
    Cholesky cholesky = matrix.cholesky();
    System.arraycopy(residuals, 0, solved, 0, size);
    cholesky.solveLower(solved);
    double squares = LOOPS.dot(solved, solved, size);
    cholesky.solveUpper(solved);
    double sigma2 = variance.orElse(squares / size);
    cholesky.invert(pairWeights);
    matrix.slopes(correlation(), slopes);
    for (int j = 0, pair = 0; j < size; j++) {
      double scaled = solved[j] / sigma2;
      for (int i = j + 1; i < size; i++, pair++) {
        pairWeights[pair] = (pairWeights[pair] - solved[i] * scaled) * slopes[pair];
      }
    }
    for (int group = 0; group < gradient.length; group++) {
      gradient[group] =
          weight()
              * precisions[group]
              * LOOPS.dot(pairWeights, matrix.squaredGaps(group), matrix.pairs());
    }
    return squares > 0
        ? -(cholesky.logDeterminant() + size * StrictMath.log(sigma2) + squares / sigma2) / 2
        : Double.NaN;
  }
}
