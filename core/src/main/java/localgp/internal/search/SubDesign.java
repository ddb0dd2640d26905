package localgp.internal.search;

import static localgp.internal.simd.Simd.LOOPS;

/**
 * The rows X_j chosen for one location x, with the Cholesky factor L of their correlation matrix K
 * (nugget included) and b = L^-1 k(X_j, x).
 */
public final class SubDesign {
  private final SearchSpace space;
  private final double[] location;
  private final int[] positions;
  private final double[][] points;
  private final double[][] factor;
  private final double[] inverseDiagonal;
  private final double[] whitened;
  private int size;
  private double variance;

  public SubDesign(SearchSpace space, int capacity) {
    this.space = space;
    location = new double[space.covariance().width()];
    positions = new int[capacity];
    points = new double[capacity][location.length];
    factor = new double[capacity][];
    for (int j = 0; j < capacity; j++) {
      factor[j] = new double[j];
    }
    inverseDiagonal = new double[capacity];
    whitened = new double[capacity];
  }

  void begin(double[] scaledLocation) {
    System.arraycopy(scaledLocation, 0, location, 0, location.length);
    size = 0;
    variance = space.covariance().variance(location);
  }

  /**
   * Adds a row, given its residual covariance with x and variance, and {@code columns[i][slot]}.
   */
  void add(int position, double covariance, double rowVariance, double[][] columns, int slot) {
    positions[size] = position;
    space.copyPoint(position, points[size]);
    double[] row = factor[size];
    for (int i = 0; i < size; i++) {
      row[i] = columns[i][slot];
    }
    inverseDiagonal[size] = 1 / Math.sqrt(rowVariance);
    whitened[size] = covariance * inverseDiagonal[size];
    variance = Math.max(0, variance - whitened[size] * whitened[size]);
    size++;
  }

  public SearchSpace space() {
    return space;
  }

  public int capacity() {
    return positions.length;
  }

  public int size() {
    return size;
  }

  /** V_j / sigma^2, the variance of the noise-free function at x. */
  public double variance() {
    return variance;
  }

  public double[] location() {
    return location;
  }

  public int position(int j) {
    return positions[j];
  }

  public double[] point(int j) {
    return points[j];
  }

  /** Element j of b. */
  public double whitened(int j) {
    return whitened[j];
  }

  /** Row j of L, less its diagonal element. */
  double[] factorRow(int j) {
    return factor[j];
  }

  double inverseDiagonal(int j) {
    return inverseDiagonal[j];
  }

  /** Multiplies a vector by L^-1, in place. */
  public void solveLower(double[] vector) {
    for (int j = 0; j < size; j++) {
      vector[j] = (vector[j] - LOOPS.dot(factor[j], vector, j)) * inverseDiagonal[j];
    }
  }

  /** Multiplies a vector by the inverse transpose of L's leading block, in place. */
  void solveUpper(double[] vector, int order) {
    for (int j = order - 1; j >= 0; j--) {
      double value = vector[j] * inverseDiagonal[j];
      vector[j] = value;
      double[] row = factor[j];
      for (int i = 0; i < j; i++) {
        vector[i] -= row[i] * value;
      }
    }
  }
}
