package localgp.internal.patch;

import static localgp.internal.simd.Loops.ALIGNED;
import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.PointColumns;
import localgp.internal.kernel.Values;
import localgp.internal.model.PatchPlan;
import localgp.internal.search.SearchSpace;

/** One cell's sub-design, with its own covariance and its Cholesky factor L. Immutable. */
public final class Patch {
  /** A row with no more residual variance is lost in rounding, and gets no weight. */
  private static final double LEAST_PIVOT = 1e-13;

  private final int[] positions;
  private final int examined;
  private final Covariance covariance;

  /** By kernel, from the global axes to the patch's own; empty if they are the same. */
  private final List<Metric> metrics;

  private final double noiseFactor;

  /** The sub-design, by axis. */
  private final double[][] columns;

  /**
   * The rows of -L. One more row holds z = L^-1 y and has a diagonal of 1, so that solving for a
   * location ends with the mean, z' L^-1 k.
   */
  private final double[][] negatedFactor;

  private final double[] inverseDiagonal;
  private final double squares;

  /** K^-1 y, as a matrix of one row. */
  private final double[][] solved;

  /** With {@code adapted}, the values that {@link Adaptation} gave. */
  Patch(
      SearchSpace space,
      int[] positions,
      int examined,
      Optional<Values> adapted,
      IntToDoubleFunction residuals) {
    this(
        space,
        positions,
        examined,
        adapted
            .map(values -> Shape.of(values, space.covariance()))
            .orElseGet(() -> new Shape(space.covariance(), List.of(), 1)),
        residuals);
  }

  /** What a patch may adapt. */
  private record Shape(Covariance covariance, List<Metric> metrics, double noiseFactor) {
    static Shape of(Values values, Covariance global) {

      return new Shape(
          Covariance.of(values, global::axes, global.terms()),
          IntStream.range(0, values.kernels())
              .mapToObj(
                  kernel ->
                      new Metric(values, kernel, IntStream.range(0, global.axes(kernel)).toArray()))
              .toList(),
          values.get(Parameter.NUGGET));
    }
  }

  /** Any sub-design, with no responses, and with these maps for its first kernels. */
  public static Patch of(SearchSpace space, int[] positions, List<Metric> metrics) {
    return new Patch(space, positions, 0, new Shape(space.covariance(), metrics, 1), at -> 0);
  }

  /** The same rows, with no responses, and with other maps. */
  public Patch with(SearchSpace space, List<Metric> others) {
    return new Patch(
        space, positions, examined, new Shape(covariance, others, noiseFactor), at -> 0);
  }

  private Patch(
      SearchSpace space,
      int[] positions,
      int examined,
      Shape shape,
      IntToDoubleFunction residuals) {
    this.positions = positions;
    this.examined = examined;
    covariance = shape.covariance();
    metrics = shape.metrics();
    noiseFactor = shape.noiseFactor();
    Covariance global = space.covariance();
    int size = positions.length;
    PointColumns points = new PointColumns(covariance, size);
    double[] point = new double[global.width()];
    double[] own = new double[global.width()];
    for (int j = 0; j < size; j++) {
      space.copyPoint(positions[j], point);
      toOwnAxes(point, 0, own);
      points.set(j, own);
    }
    columns = IntStream.range(0, global.width()).mapToObj(points::column).toArray(double[][]::new);
    negatedFactor = new double[size + 1][];
    Arrays.setAll(negatedFactor, j -> new double[j]);
    inverseDiagonal = new double[size + 1];
    factor(points, j -> noiseFactor * space.noise(positions[j]));
    double[] z = whitened(residuals);
    negatedFactor[size] = z;
    inverseDiagonal[size] = 1;
    squares = LOOPS.dot(z, z, size);
    solved = new double[][] {z.clone()};
    solveUpper(solved[0]);
  }

  private void factor(PointColumns points, IntToDoubleFunction noise) {
    int size = positions.length;
    double[][] lower = new double[size][size];
    double[] point = new double[columns.length];
    double[] row = new double[size];
    for (int j = 0; j < size; j++) {
      double[] column = lower[j];
      points.get(j, point);
      points.fill(point, column, j, size);
      column[j] = points.variance(j) + noise.applyAsDouble(j);
      for (int i = 0; i < j; i++) {
        row[i] = lower[i][j];
        negatedFactor[j][i] = -row[i];
      }
      LOOPS.subtractProducts(lower, row, j, column, j, size);
      double inverse = column[j] > LEAST_PIVOT ? 1 / Math.sqrt(column[j]) : 0;
      inverseDiagonal[j] = inverse;
      for (int i = j; i < size; i++) {
        column[i] *= inverse;
      }
    }
  }

  /** Multiplies a vector by L^-1, in place. */
  void solve(double[] vector) {
    for (int j = 0; j < positions.length; j++) {
      vector[j] = (vector[j] + LOOPS.dot(negatedFactor[j], vector, j)) * inverseDiagonal[j];
    }
  }

  /** L^-1 y, for any responses by position. */
  public double[] whitened(IntToDoubleFunction responses) {
    double[] z = new double[positions.length];
    Arrays.setAll(z, j -> responses.applyAsDouble(positions[j]));
    solve(z);
    return z;
  }

  /** Multiplies a column of lane values by L^-1, in place. */
  public void solveLanes(double[] strip) {
    LOOPS.solveLanes(negatedFactor, inverseDiagonal, positions.length, strip, 0);
  }

  /** Multiplies a vector by the inverse transpose of L, in place. */
  void solveUpper(double[] vector) {
    for (int j = positions.length - 1; j >= 0; j--) {
      double value = vector[j] * inverseDiagonal[j];
      vector[j] = value;
      double[] row = negatedFactor[j];
      for (int i = 0; i < j; i++) {
        vector[i] += row[i] * value;
      }
    }
  }

  /** The sub-design on one of the patch's own axes. The array is shared. */
  double[] column(int axis) {
    return columns[axis];
  }

  /** Takes the point that starts at {@code points[at]} from the global axes to the patch's own. */
  void toOwnAxes(double[] points, int at, double[] own) {
    System.arraycopy(points, at, own, 0, own.length);
    for (int kernel = 0; kernel < metrics.size(); kernel++) {
      int first = covariance.firstAxis(kernel);
      metrics.get(kernel).apply(points, at + first, own, first);
    }
  }

  /** The same for a strip, which has one lane value per axis. */
  void toOwnAxes(double[] strip, double[] own) {
    System.arraycopy(strip, 0, own, 0, own.length);
    for (int kernel = 0; kernel < metrics.size(); kernel++) {
      metrics.get(kernel).applyToLanes(strip, own, covariance.firstAxis(kernel));
    }
  }

  /**
   * Writes for a strip of locations their covariances k, one lane value per row from {@code
   * ALIGNED} on.
   *
   * @param strip one lane value per axis of the patch
   */
  void covariances(double[] strip, double[] out, double[] scratch) {
    int size = positions.length;
    int end = ALIGNED + size * STRIP_LANES;
    LOOPS.squaredGapsToRows(columns, 0, covariance.axes(), size, strip, out, ALIGNED);
    covariance.correlations().get(0).apply(out, ALIGNED, end);
    scale(0, strip, out);
    for (int kernel = 1; kernel < covariance.kernels(); kernel++) {
      LOOPS.squaredGapsToRows(
          columns,
          covariance.firstAxis(kernel),
          covariance.axes(kernel),
          size,
          strip,
          scratch,
          ALIGNED);
      covariance.correlations().get(kernel).apply(scratch, ALIGNED, end);
      scale(kernel, strip, scratch);
      covariance.add(kernel, scratch, out, ALIGNED, end);
    }
    for (int axis = covariance.firstTerm(); axis < covariance.firstFactor(); axis++) {
      for (int j = 0; j < size; j++) {
        for (int lane = 0; lane < STRIP_LANES; lane++) {
          out[ALIGNED + j * STRIP_LANES + lane] +=
              columns[axis][j] * strip[axis * STRIP_LANES + lane];
        }
      }
    }
  }

  private void scale(int kernel, double[] strip, double[] correlations) {
    int axis = covariance.firstFactor() + kernel;
    for (int j = 0; covariance.scaled() && j < positions.length; j++) {
      for (int lane = 0; lane < STRIP_LANES; lane++) {
        correlations[ALIGNED + j * STRIP_LANES + lane] *=
            columns[axis][j] * strip[axis * STRIP_LANES + lane];
      }
    }
  }

  /** Writes the means k' K^-1 y of a column of covariances. */
  void means(double[] covariances, double[] out) {
    Arrays.fill(out, 0);
    LOOPS.multiplyLanes(solved, positions.length, covariances, ALIGNED, out, 0);
  }

  /** Turns so many rows of a column into those of L^-1 k. One row beyond the last adds the mean. */
  void whiten(double[] covariances, int rows) {
    LOOPS.solveLanes(negatedFactor, inverseDiagonal, rows, covariances, ALIGNED);
  }

  /** The memory that it takes, nearly all of it the factor. */
  public long bytes() {
    return PatchPlan.bytes(positions.length, columns.length);
  }

  /** The sub-design's positions, in the order chosen. The array is shared. */
  public int[] positions() {
    return positions;
  }

  public int examined() {
    return examined;
  }

  /** The patch's map from each kernel's global axes to its own; none if it is not adapted. */
  public List<Metric> metrics() {
    return metrics;
  }

  public Covariance covariance() {
    return covariance;
  }

  /** The patch's noise over the global noise. */
  public double noiseFactor() {
    return noiseFactor;
  }

  /** z = L^-1 y. The array is shared. */
  double[] whitenedResponses() {
    return negatedFactor[positions.length];
  }

  /** y' K^-1 y. */
  double squares() {
    return squares;
  }
}
