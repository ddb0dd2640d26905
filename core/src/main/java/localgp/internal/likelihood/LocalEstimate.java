package localgp.internal.likelihood;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import localgp.internal.model.Parameters;
import localgp.internal.search.SubDesign;
import localgp.settings.LocalMle;
import localgp.settings.Settings;

/**
 * The paper's local MLE of theta on a finished sub-design, with no prior. For one thread.
 *
 * <p>The unknowns are the logarithms of multipliers on the global theta. The isotropic estimate has
 * one for all inputs, and its range applies to their geometric mean.
 */
public final class LocalEstimate {
  private static final int LEAST_ROWS = 3;
  private static final double DEFAULT_RANGE = StrictMath.log(100);

  private final SubDesign design;
  private final Parameters global;
  private final SmallProcess process;
  private final BoundedAscent ascent;
  private final BoundedAscent.Objective objective = this::logLikelihood;
  private final double[] low;
  private final double[] high;
  private final double[] logMultipliers;
  private final double[] unusedGradient;
  private final double[] precisions;
  private final double[] residuals;
  private final double[] solved;
  private final double[] pairWeights;
  private final double[] slopes;

  public LocalEstimate(SubDesign design, Parameters global, Settings settings) {
    this.design = design;
    this.global = global;
    boolean separable = settings.get(Settings.LOCAL_MLE) == LocalMle.SEPARABLE;
    double[] logTheta = global.theta().stream().mapToDouble(StrictMath::log).toArray();
    double[] centre =
        separable ? logTheta : new double[] {Arrays.stream(logTheta).sum() / logTheta.length};
    int groups = centre.length;
    low = new double[groups];
    high = new double[groups];
    List<Double> range = settings.given(Settings.THETA_RANGE).orElse(List.of());
    for (int group = 0; group < groups; group++) {
      low[group] = range.isEmpty() ? -DEFAULT_RANGE : StrictMath.log(range.get(0)) - centre[group];
      high[group] = range.isEmpty() ? DEFAULT_RANGE : StrictMath.log(range.get(1)) - centre[group];
    }
    process = new SmallProcess(design.capacity(), logTheta.length, groups);
    ascent = new BoundedAscent(groups, groups == 1 ? 1e-7 : 1e-3);
    logMultipliers = new double[groups];
    unusedGradient = new double[groups];
    precisions = new double[groups];
    residuals = new double[design.capacity()];
    solved = new double[design.capacity()];
    pairWeights = new double[Cholesky.pairs(design.capacity())];
    slopes = new double[pairWeights.length];
  }

  /** The memory that an estimate takes, at most. */
  public static long bytesNeeded(int inputs, int size) {
    return (long) size * size * (inputs + 10) / 2 * Double.BYTES;
  }

  /**
   * Estimates theta from the sub-design's responses, less the mean. On success it replaces them by
   * L^-1 times them, and writes L^-1 k(X_j, x), both for the new theta. On failure it changes
   * neither.
   */
  public boolean refit(double[] responses, double[] whitened) {
    int size = design.size();
    if (size < LEAST_ROWS) {
      return false;
    }
    for (int j = 0; j < size; j++) {
      process.setPoint(j, design.point(j));
    }
    process.usePoints(size);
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
    for (int j = 0; j < size; j++) {
      whitened[j] = 0;
      for (int input = 0; input < design.location().length; input++) {
        double gap = design.point(j)[input] - design.location()[input];
        whitened[j] += gap * gap * precisions[input % precisions.length];
      }
    }
    design.space().correlation().apply(whitened, 0, size);
    process.cholesky().solveLower(whitened);
    process.cholesky().solveLower(responses);
    return true;
  }

  /** An input's theta, as of the last successful estimate. */
  public double theta(int input) {
    return global.theta().get(input) / precisions[input % precisions.length];
  }

  private boolean factor(double[] point) {
    for (int group = 0; group < point.length; group++) {
      precisions[group] = StrictMath.exp(-point[group]);
    }
    return process.factor(design.space().correlation(), precisions, global.nugget());
  }

  /** The gradient is half the trace of (a a' / sigma^2 - K^-1) dK, where a = K^-1 y. */
  private double logLikelihood(double[] point, double[] gradient) {
    if (!factor(point)) {
      return Double.NaN;
    }
    int size = design.size();
    Cholesky cholesky = process.cholesky();
    System.arraycopy(residuals, 0, solved, 0, size);
    cholesky.solveLower(solved);
    double squares = LOOPS.dot(solved, solved, size);
    cholesky.solveUpper(solved);
    double variance = global.localVariance() ? squares / size : global.processVariance();

    cholesky.invert(pairWeights);
    process.slopes(design.space().correlation(), slopes);
    for (int j = 0, pair = 0; j < size; j++) {
      double scaled = solved[j] / variance;
      for (int i = j + 1; i < size; i++, pair++) {
        pairWeights[pair] = (pairWeights[pair] - solved[i] * scaled) * slopes[pair];
      }
    }
    for (int group = 0; group < gradient.length; group++) {
      gradient[group] =
          precisions[group] * LOOPS.dot(pairWeights, process.squaredGaps(group), process.pairs());
    }
    return squares > 0
        ? -(cholesky.logDeterminant() + size * StrictMath.log(variance) + squares / variance) / 2
        : Double.NaN;
  }
}
