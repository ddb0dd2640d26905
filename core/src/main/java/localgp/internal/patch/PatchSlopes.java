package localgp.internal.patch;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import localgp.internal.kernel.Correlation;
import localgp.internal.kernel.Covariance;

/**
 * The derivatives of a {@link Patch}'s posterior by the global axes. With a = K^-1 y and w = K^-1
 * k, the mean has the slope a' dk, and the variance that remains has dk(x, x) - 2 w' dk. For one
 * thread.
 */
public final class PatchSlopes {
  private final Patch patch;
  private final Covariance covariance;
  private final int size;
  private final double[] solvedResponses;
  private final double[] point;
  private final double[] covariances;
  private final double[] squared;
  private final double[] correlations;
  private final double[] slopes;

  /** By own axis: the derivative of the location's covariance with each row. */
  private final double[][] changes;

  /** {@code residuals} gives the response less the mean function, by position. */
  public PatchSlopes(Patch patch, IntToDoubleFunction residuals) {
    this.patch = patch;
    covariance = patch.covariance();
    size = patch.positions().length;
    solvedResponses = patch.whitened(residuals);
    patch.solveUpper(solvedResponses);
    point = new double[covariance.width()];
    covariances = new double[size];
    squared = new double[size];
    correlations = new double[size];
    slopes = new double[size];
    changes = new double[point.length][];
    Arrays.setAll(changes, axis -> isTerm(axis) ? patch.column(axis) : new double[size]);
  }

  private boolean isTerm(int axis) {
    return axis >= covariance.firstTerm() && axis < covariance.firstFactor();
  }

  /** Moves to the point that starts at {@code points[at]}. */
  public void moveTo(double[] points, int at) {
    patch.toOwnAxes(points, at, point);
    Arrays.fill(covariances, 0);
    for (int kernel = 0; kernel < covariance.kernels(); kernel++) {
      addKernel(kernel);
    }
    for (int axis = covariance.firstTerm(); axis < covariance.firstFactor(); axis++) {
      LOOPS.combine(covariances, 1, patch.column(axis), point[axis], 0, size);
    }
  }

  private void addKernel(int kernel) {
    int first = covariance.firstAxis(kernel);
    int end = covariance.firstAxis(kernel + 1);
    Arrays.fill(squared, 0);
    for (int axis = first; axis < end; axis++) {
      double[] column = patch.column(axis);
      double[] gaps = changes[axis];
      double x = point[axis];
      for (int j = 0; j < size; j++) {
        gaps[j] = x - column[j];
        squared[j] += gaps[j] * gaps[j];
      }
    }
    Correlation correlation = covariance.correlations().get(kernel);
    double weight = covariance.weights().get(kernel);
    System.arraycopy(squared, 0, correlations, 0, size);
    correlation.apply(correlations, 0, size);
    correlation.slopes(squared, correlations, slopes, size);
    for (int j = 0, axis = covariance.firstFactor() + kernel;
        covariance.scaled() && j < size;
        j++) {
      correlations[j] *= point[axis] * patch.column(axis)[j];
      slopes[j] *= point[axis] * patch.column(axis)[j];
    }
    LOOPS.combine(covariances, 1, correlations, weight, 0, size);
    for (int axis = first; axis < end; axis++) {
      double[] gaps = changes[axis];
      for (int j = 0; j < size; j++) {
        gaps[j] *= 2 * weight * slopes[j];
      }
    }
  }

  public double[] ofMean() {
    double[] own = new double[point.length];
    Arrays.setAll(own, axis -> LOOPS.dot(solvedResponses, changes[axis], size));
    return toGlobalAxes(own);
  }

  /** Of the noise-free variance, for a process variance of 1. */
  public double[] ofRemaining() {
    double[] weights = covariances.clone();
    patch.solve(weights);
    patch.solveUpper(weights);
    double[] own = new double[point.length];
    Arrays.setAll(
        own,
        axis -> 2 * ((isTerm(axis) ? point[axis] : 0) - LOOPS.dot(weights, changes[axis], size)));
    return toGlobalAxes(own);
  }

  private double[] toGlobalAxes(double[] own) {
    double[] global = own.clone();
    for (int kernel = 0; kernel < patch.metrics().size(); kernel++) {
      int first = covariance.firstAxis(kernel);
      Arrays.fill(global, first, covariance.firstAxis(kernel + 1), 0);
      patch.metrics().get(kernel).pullBack(own, first, global, first);
    }
    return global;
  }
}
