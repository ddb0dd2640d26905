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
    part = new double[Math.max(covariance.axes(), covariance.terms())];
    resize(length);
  }

  /** Keeps the points that fit. */
  public void resize(int length) {
    Arrays.setAll(columns, axis -> Arrays.copyOf(columns[axis], length));
    int axes = covariance.axes();
    Arrays.setAll(
        parts,
        i ->
            Arrays.copyOfRange(
                columns, i * axes, i < covariance.kernels() ? (i + 1) * axes : columns.length));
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
    int axes = covariance.axes();
    if (covariance.kernels() == 2) {
      System.arraycopy(point, axes, part, 0, axes);
      LOOPS.squaredDistances(parts[1], part, scratch, from, to);
      covariance.correlations().get(1).apply(scratch, from, to);
      LOOPS.combine(
          out, covariance.weights().get(0), scratch, covariance.weights().get(1), from, to);
    }
    for (int term = 0; term < covariance.terms(); term++) {
      part[term] = -point[covariance.firstTerm() + term];
    }
    LOOPS.subtractProducts(parts[covariance.kernels()], part, covariance.terms(), out, from, to);
  }

  /** One point's covariance with itself. */
  public double variance(int index) {
    double variance = 1;
    for (double[] column : parts[parts.length - 1]) {
      variance = Math.fma(column[index], column[index], variance);
    }
    return variance;
  }
}
