package localgp.internal.kernel;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;

/** Points held by axis, so that their covariances with one point fill a strip. For one thread. */
public final class PointColumns {
  private final Covariance covariance;
  private final boolean radial;
  private final double[][] columns;

  /** The same columns: those of each kernel, then those of the linear terms. */
  private final double[][][] parts;

  private final double[] part;
  private double[] scratch = new double[0];

  public PointColumns(Covariance covariance, int length) {
    this.covariance = covariance;
    radial = covariance.radial();
    columns = new double[covariance.width()][0];
    parts = new double[covariance.kernels() + 1][][];
    part = new double[covariance.width()];
    resize(length);
  }

  /** Keeps the points that fit. */
  public void resize(int length) {
    Arrays.setAll(columns, axis -> Arrays.copyOf(columns[axis], length));
    Arrays.setAll(
        parts,
        i ->
            Arrays.copyOfRange(
                columns,
                covariance.firstAxis(i),
                i < covariance.kernels() ? covariance.firstAxis(i + 1) : covariance.firstFactor()));
    scratch = new double[radial ? 0 : length];
  }

  public double[] column(int axis) {
    return columns[axis];
  }

  public void set(int index, double[] point) {
    for (int axis = 0; axis < columns.length; axis++) {
      columns[axis][index] = point[axis];
    }
  }

  public void get(int index, double[] point) {
    for (int axis = 0; axis < columns.length; axis++) {
      point[axis] = columns[axis][index];
    }
  }

  /** Writes the covariances of the points in a range with one point. */
  public void fill(double[] point, double[] out, int from, int to) {
    LOOPS.squaredDistances(parts[0], point, out, from, to);
    covariance.correlations().get(0).apply(out, from, to);
    if (radial) {
      return;
    }
    scale(0, point, out, from, to);
    for (int kernel = 1; kernel < covariance.kernels(); kernel++) {
      System.arraycopy(point, covariance.firstAxis(kernel), part, 0, covariance.axes(kernel));
      LOOPS.squaredDistances(parts[kernel], part, scratch, from, to);
      covariance.correlations().get(kernel).apply(scratch, from, to);
      scale(kernel, point, scratch, from, to);
      covariance.add(kernel, scratch, out, from, to);
    }
    for (int term = 0; term < covariance.terms(); term++) {
      part[term] = -point[covariance.firstTerm() + term];
    }
    LOOPS.subtractProducts(parts[covariance.kernels()], part, covariance.terms(), out, from, to);
  }

  private void scale(int kernel, double[] point, double[] correlations, int from, int to) {
    int axis = covariance.firstFactor() + kernel;
    for (int i = from; covariance.scaled() && i < to; i++) {
      correlations[i] *= point[axis] * columns[axis][i];
    }
  }

  /** The covariance with itself of one point, which must be a row. */
  public double variance(int index) {
    if (covariance.scaled()) {
      get(index, part);
      return covariance.variance(part);
    }
    double variance = 1;
    for (double[] column : parts[parts.length - 1]) {
      variance = Math.fma(column[index], column[index], variance);
    }
    return variance;
  }
}
