package localgp.internal.likelihood;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;

/**
 * The factor L of a small correlation matrix K, reusing its storage. Off-diagonal elements come
 * <i>packed</i>: (1, 0), (2, 0), ..., (n - 1, 0), (2, 1), and so on.
 */
public final class Cholesky {
  /** Ranges are rounded outwards to whole vectors. The extra lanes compute values nobody reads. */
  private static final int LANES = 8;

  private static final double LEAST_PIVOT = 1e-14;

  private final double[][] columns;
  private final double[][] rows;
  private final double[] inverseDiagonal;
  private final double[][] inverseRows;
  private final double[][] inverseRowsReversed;
  private final double[] weights;
  private final double[] column;
  private int order;

  public Cholesky(int capacity) {
    int padded = roundUp(capacity);
    columns = new double[capacity][padded];
    rows = new double[capacity][padded];
    inverseRows = new double[capacity][padded];
    inverseRowsReversed = new double[capacity][];
    inverseDiagonal = new double[capacity];
    weights = new double[capacity];
    column = new double[padded];
  }

  public static int pairs(int order) {
    return order * (order - 1) / 2;
  }

  private static int roundUp(int length) {
    return (length + LANES - 1) & -LANES;
  }

  /** Factors K, or returns false if it is numerically singular. */
  public boolean factor(int order, double[] diagonal, double[] packed) {
    this.order = order;
    int end = roundUp(order);
    for (int j = 0, at = 0; j < order; at += order - 1 - j, j++) {
      double[] out = columns[j];
      int from = j & -LANES;
      Arrays.fill(out, from, end, 0);
      out[j] = diagonal[j];
      System.arraycopy(packed, at, out, j + 1, order - 1 - j);
      LOOPS.subtractProducts(columns, rows[j], j, out, from, end);
      if (!(out[j] > LEAST_PIVOT * diagonal[j])) {
        return false;
      }
      double inverse = 1 / Math.sqrt(out[j]);
      inverseDiagonal[j] = inverse;
      for (int i = j + 1; i < order; i++) {
        out[i] *= inverse;
        rows[i][j] = out[i];
      }
    }
    return true;
  }

  public double inverseDiagonal(int j) {
    return inverseDiagonal[j];
  }

  public double logDeterminant() {
    double sum = 0;
    for (int j = 0; j < order; j++) {
      sum += StrictMath.log(inverseDiagonal[j]);
    }
    return -2 * sum;
  }

  /** Multiplies a vector by L^-1, in place. */
  public void solveLower(double[] vector) {
    for (int j = 0; j < order; j++) {
      vector[j] = (vector[j] - LOOPS.dot(rows[j], vector, j)) * inverseDiagonal[j];
    }
  }

  /** Multiplies a vector by the inverse transpose of L, in place. */
  public void solveUpper(double[] vector) {
    for (int j = order - 1; j >= 0; j--) {
      double sum = vector[j];
      for (int i = order - 1; i > j; i--) {
        sum -= columns[j][i] * vector[i];
      }
      vector[j] = sum * inverseDiagonal[j];
    }
  }

  /** Writes the diagonal of K^-1. */
  public void invertDiagonal(double[] diagonal) {
    invertFactor();
    Arrays.fill(diagonal, 0, order, 0);
    for (int i = 0; i < order; i++) {
      double[] row = inverseRows[i];
      for (int j = 0; j <= i; j++) {
        diagonal[j] += row[j] * row[j];
      }
    }
  }

  private void invertFactor() {
    int end = roundUp(order);
    for (int i = 0; i < order; i++) {
      double[] row = inverseRows[i];
      Arrays.fill(row, 0, end, 0);
      row[i] = inverseDiagonal[i];
      for (int k = 0; k < i; k++) {
        weights[k] = rows[i][k] * inverseDiagonal[i];
      }
      LOOPS.subtractProducts(inverseRows, weights, i, row, 0, roundUp(i));
      inverseRowsReversed[order - 1 - i] = row;
    }
  }

  /** Writes the off-diagonal elements of K^-1, packed. */
  public void invert(double[] packed) {
    invertFactor();
    int end = roundUp(order);
    for (int j = 0, at = 0; j < order - 1; at += order - 1 - j, j++) {
      int count = order - 1 - j;
      for (int k = 0; k < count; k++) {
        weights[k] = -inverseRowsReversed[k][j];
      }
      int from = j & -LANES;
      Arrays.fill(column, from, end, 0);
      LOOPS.subtractProducts(inverseRowsReversed, weights, count, column, from, end);
      System.arraycopy(column, j + 1, packed, at, count);
    }
  }
}
