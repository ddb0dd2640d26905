package localgp.internal.kernel;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The covariance of two points for a process variance of 1, without the noise: a weighted sum of
 * correlations, each on its own axes, plus the inner product on the axes of the linear terms. A
 * point has each kernel's axes in turn, then the linear terms'. With sources it ends with a factor
 * for each kernel, whose correlation of two points is multiplied by both of theirs. Immutable.
 */
public final class Covariance implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Correlation> correlations;
  private final List<Double> weights;

  /** By kernel, its first axis; and last that of the linear terms. */
  private final int[] starts;

  /** The kernels with {@link Parameter#ROWS_ONLY}. */
  private final int[] rowsOnly;

  private final int terms;
  private final boolean scaled;

  private Covariance(Values values, int[] starts, int terms) {
    correlations = IntStream.range(0, values.kernels()).mapToObj(values::correlation).toList();
    weights = IntStream.range(0, values.kernels()).mapToObj(values::weight).toList();
    rowsOnly =
        IntStream.range(0, values.kernels())
            .filter(k -> values.has(Parameter.ROWS_ONLY, k))
            .toArray();
    this.starts = starts;
    this.terms = terms;
    scaled = values.has(Parameter.FACTORS, 0);
  }

  /** {@code axes} tells how many each kernel has, and {@code terms} how many the linear terms. */
  public static Covariance of(Values values, IntUnaryOperator axes, int terms) {
    int[] starts = new int[values.kernels() + 1];
    Arrays.setAll(starts, kernel -> IntStream.range(0, kernel).map(axes).sum());
    return new Covariance(values, starts, terms);
  }

  public List<Correlation> correlations() {
    return correlations;
  }

  public List<Double> weights() {
    return weights;
  }

  public int kernels() {
    return starts.length - 1;
  }

  /** The number of axes of the first kernel, which tells what is near. */
  public int axes() {
    return starts[1];
  }

  public int axes(int kernel) {
    return starts[kernel + 1] - starts[kernel];
  }

  public int firstAxis(int kernel) {
    return starts[kernel];
  }

  public int firstTerm() {
    return starts[starts.length - 1];
  }

  public int terms() {
    return terms;
  }

  /** Whether points have factors. */
  public boolean scaled() {
    return scaled;
  }

  /**
   * The axis after those of the linear terms, which is the first kernel's factor if there are any.
   */
  public int firstFactor() {
    return firstTerm() + terms;
  }

  /** The number of axes of a point. */
  public int width() {
    return firstFactor() + (scaled ? kernels() : 0);
  }

  /** Whether it is one decreasing function of distance, as the paper's theorems need. */
  public boolean radial() {
    return kernels() == 1 && terms == 0;
  }

  /**
   * Adds a further kernel's correlations to a sum. The sum starts as the first kernel's
   * correlations, which take their weight when the second's are added.
   */
  public void add(int kernel, double[] phi, double[] sum, int from, int to) {
    LOOPS.combine(sum, kernel == 1 ? weights.get(0) : 1, phi, weights.get(kernel), from, to);
  }

  /** See {@link Parameter#ROWS_ONLY}. */
  public boolean isRowsOnly(int kernel) {
    return Arrays.binarySearch(rowsOnly, kernel) >= 0;
  }

  /** A point's covariance with itself. */
  public double variance(double[] point) {
    double variance = scaled ? 0 : 1;
    for (int axis = firstFactor(); axis < width(); axis++) {
      variance += weights.get(axis - firstFactor()) * point[axis] * point[axis];
    }
    for (int kernel : rowsOnly) {
      variance -= point[starts[kernel]] < 0 ? weights.get(kernel) : 0;
    }
    for (int axis = firstTerm(); axis < firstFactor(); axis++) {
      variance = Math.fma(point[axis], point[axis], variance);
    }
    return variance;
  }
}
