package localgp.internal.simd;

import static localgp.internal.simd.Loops.STRIP_LANES;

import java.util.Arrays;

/** The loops over {@link Loops#STRIP_LANES} lanes, in plain Java. They define the results. */
final class ScalarLanes {
  private ScalarLanes() {}

  static void eliminate(
      double[] out,
      int at,
      double[] a,
      int aAt,
      int aStep,
      double[] b,
      int bAt,
      int bStep,
      int count,
      double[] scale,
      int scaleAt) {
    for (int lane = 0; lane < STRIP_LANES; lane++) {
      // The sum is held negated, which is exact, and spares the vector loop negating each product.
      double sum = 0 - out[at + lane];
      for (int k = 0; k < count; k++) {
        sum = Math.fma(a[aAt + k * aStep + lane], b[bAt + k * bStep + lane], sum);
      }
      out[at + lane] = (0 - sum) * scale[scaleAt + lane];
    }
  }

  static void squaredGaps(
      double[] points,
      int step,
      int count,
      double[] other,
      int otherAt,
      int axes,
      double[] out,
      int at) {
    for (int j = 0; j < count; j++) {
      for (int lane = 0; lane < STRIP_LANES; lane++) {
        double sum = 0;
        for (int axis = 0; axis < axes; axis++) {
          double gap =
              points[j * step + axis * STRIP_LANES + lane]
                  - other[otherAt + axis * STRIP_LANES + lane];
          sum = Math.fma(gap, gap, sum);
        }
        out[at + j * STRIP_LANES + lane] = sum;
      }
    }
  }

  static void squaredGapsToRows(
      double[][] columns, int firstAxis, int axes, int rows, double[] strip, double[] out, int at) {
    Arrays.fill(out, at, at + rows * STRIP_LANES, 0);
    for (int axis = firstAxis; axis < firstAxis + axes; axis++) {
      for (int j = 0; j < rows; j++) {
        for (int lane = 0; lane < STRIP_LANES; lane++) {
          double gap = strip[axis * STRIP_LANES + lane] - columns[axis][j];
          int u = at + j * STRIP_LANES + lane;
          out[u] = Math.fma(gap, gap, out[u]);
        }
      }
    }
  }

  static void solve(
      double[][] negatedFactor, double[] inverseDiagonal, int rows, double[] strip, int at) {
    for (int j = 0; j < rows; j++) {
      double[] row = negatedFactor[j];
      for (int lane = at; lane < at + STRIP_LANES; lane += 2) {
        double first = strip[j * STRIP_LANES + lane];
        double second = strip[j * STRIP_LANES + lane + 1];
        for (int i = 0; i < j; i++) {
          first = Math.fma(strip[i * STRIP_LANES + lane], row[i], first);
          second = Math.fma(strip[i * STRIP_LANES + lane + 1], row[i], second);
        }
        strip[j * STRIP_LANES + lane] = first * inverseDiagonal[j];
        strip[j * STRIP_LANES + lane + 1] = second * inverseDiagonal[j];
      }
    }
  }

  static void multiply(
      double[][] matrix, int count, double[] strip, int from, double[] out, int at) {
    for (int j = 0; j < matrix.length; j++) {
      for (int i = 0; i < count; i++) {
        for (int lane = 0, u = at + j * STRIP_LANES; lane < STRIP_LANES; lane++) {
          out[u + lane] =
              Math.fma(strip[from + i * STRIP_LANES + lane], matrix[j][i], out[u + lane]);
        }
      }
    }
  }

  static void cosine(double[] amplitudes, double[] strip) {
    for (int u = 0; u < amplitudes.length * STRIP_LANES; u++) {
      strip[u] = Elementary.cosine(strip[u]) * amplitudes[u / STRIP_LANES];
    }
  }
}
