package localgp.internal.feature;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;

/**
 * An orthonormal basis of the span of the sub-design's vectors, which gives the paper's projection
 * G_j = I - sum of q q'. The nugget is an extra coordinate, sqrt(g), of each row's own.
 */
final class SpanRemoval {
  /** A vector this short after projection lay in the span already, and adds a zero direction. */
  static final double LEAST_SQUARED_LENGTH = 1e-14;

  private final int dimension;
  private final double nuggetRoot;
  private final double[][] basis;
  private final double[] overlaps;
  private int size;

  SpanRemoval(int dimension, double nugget, int capacity) {
    this.dimension = dimension;
    nuggetRoot = Math.sqrt(nugget);
    basis = new double[capacity][dimension + capacity];
    overlaps = new double[capacity];
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }

  /** Gram-Schmidt, twice: the vectors are so nearly dependent that once loses orthogonality. */
  void add(double[] vector) {
    double[] direction = basis[size];
    Arrays.fill(direction, 0);
    System.arraycopy(vector, 0, direction, 0, dimension);
    direction[dimension + size] = nuggetRoot;
    int length = dimension + size + 1;
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < size; j++) {
        overlaps[j] = LOOPS.dot(basis[j], direction, length);
      }
      LOOPS.subtractProducts(basis, overlaps, size, direction, 0, length);
    }
    double squaredLength = LOOPS.dot(direction, direction, length);
    double scale = squaredLength > LEAST_SQUARED_LENGTH ? 1 / Math.sqrt(squaredLength) : 0;
    for (int i = 0; i < length; i++) {
      direction[i] *= scale;
    }
    size++;
  }

  /** The component of a vector along direction j. */
  double along(int j, double[] vector) {
    return LOOPS.dot(basis[j], vector, dimension);
  }

  /** Takes the component of {@code vector} along direction j off {@code residual}. */
  void remove(int j, double[] vector, double[] residual) {
    double component = -along(j, vector);
    double[] direction = basis[j];
    for (int i = 0; i < dimension; i++) {
      residual[i] = Math.fma(direction[i], component, residual[i]);
    }
  }
}
