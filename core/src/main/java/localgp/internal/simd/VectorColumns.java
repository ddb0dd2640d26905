package localgp.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static localgp.internal.simd.VectorMath.DOUBLES;
import static localgp.internal.simd.VectorMath.LANES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Sums over many columns, on whole vectors. Each pass takes several columns, so that the running
 * sum stays in a register, and is one long counted loop, so that the JIT drops its range checks.
 */
final class VectorColumns {
  private VectorColumns() {}

  static void squaredDistances(
      double[][] columns, double[] point, double[] out, int from, int end) {
    int i = columns.length >= 8 ? 8 : columns.length >= 2 ? 2 : 0;
    switch (i) {
      case 8 -> squaresOfEight(columns, point, out, from, end);
      case 2 -> squaresOfTwo(columns, point, out, from, end);
      default -> Arrays.fill(out, from, end, 0);
    }
    for (; i + 4 <= columns.length; i += 4) {
      addSquaresOfFour(columns, point, i, out, from, end);
    }
    if (i + 2 <= columns.length) {
      addSquaresOfTwo(columns, point, i, out, from, end);
      i += 2;
    }
    if (i < columns.length) {
      addSquaresOfOne(columns, point, i, out, from, end);
    }
  }

  static void subtractProducts(
      double[][] rows, double[] weights, int count, double[] out, int from, int end) {
    int i = 0;
    for (; i + 8 <= count; i += 8) {
      subtractEight(rows, weights, i, out, from, end);
    }
    if (i + 4 <= count) {
      subtractFour(rows, weights, i, out, from, end);
      i += 4;
    }
    if (i + 2 <= count) {
      subtractTwo(rows, weights, i, out, from, end);
      i += 2;
    }
    if (i < count) {
      subtractOne(rows, weights, i, out, from, end);
    }
  }

  static void conditionTwo(
      double[][] c,
      double[] b,
      double[] weights,
      int p,
      double[] w,
      double[] sum,
      int from,
      int end) {
    double[] c0 = c[p];
    double[] c1 = c[p + 1];
    DoubleVector b0 = broadcast(DOUBLES, -b[p]);
    DoubleVector b1 = broadcast(DOUBLES, -b[p + 1]);
    DoubleVector a0 = broadcast(DOUBLES, weights[p]);
    DoubleVector a1 = broadcast(DOUBLES, weights[p + 1]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector column = fromArray(DOUBLES, w, u);
      DoubleVector first = column.fma(b0, fromArray(DOUBLES, c0, u));
      DoubleVector second = column.fma(b1, fromArray(DOUBLES, c1, u));
      first.intoArray(c0, u);
      second.intoArray(c1, u);
      second
          .mul(a1)
          .fma(second, first.mul(a0).fma(first, fromArray(DOUBLES, sum, u)))
          .intoArray(sum, u);
    }
  }

  private static void squaresOfEight(
      double[][] columns, double[] point, double[] out, int from, int end) {
    double[] c0 = columns[0];
    double[] c1 = columns[1];
    double[] c2 = columns[2];
    double[] c3 = columns[3];
    double[] c4 = columns[4];
    double[] c5 = columns[5];
    double[] c6 = columns[6];
    double[] c7 = columns[7];
    DoubleVector x0 = broadcast(DOUBLES, point[0]);
    DoubleVector x1 = broadcast(DOUBLES, point[1]);
    DoubleVector x2 = broadcast(DOUBLES, point[2]);
    DoubleVector x3 = broadcast(DOUBLES, point[3]);
    DoubleVector x4 = broadcast(DOUBLES, point[4]);
    DoubleVector x5 = broadcast(DOUBLES, point[5]);
    DoubleVector x6 = broadcast(DOUBLES, point[6]);
    DoubleVector x7 = broadcast(DOUBLES, point[7]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector gap = fromArray(DOUBLES, c0, u).sub(x0);
      DoubleVector sum = gap.mul(gap);
      gap = fromArray(DOUBLES, c1, u).sub(x1);
      sum = gap.fma(gap, sum);
      gap = fromArray(DOUBLES, c2, u).sub(x2);
      sum = gap.fma(gap, sum);
      gap = fromArray(DOUBLES, c3, u).sub(x3);
      sum = gap.fma(gap, sum);
      gap = fromArray(DOUBLES, c4, u).sub(x4);
      sum = gap.fma(gap, sum);
      gap = fromArray(DOUBLES, c5, u).sub(x5);
      sum = gap.fma(gap, sum);
      gap = fromArray(DOUBLES, c6, u).sub(x6);
      sum = gap.fma(gap, sum);
      gap = fromArray(DOUBLES, c7, u).sub(x7);
      gap.fma(gap, sum).intoArray(out, u);
    }
  }

  private static void squaresOfTwo(
      double[][] columns, double[] point, double[] out, int from, int end) {
    double[] c0 = columns[0];
    double[] c1 = columns[1];
    DoubleVector x0 = broadcast(DOUBLES, point[0]);
    DoubleVector x1 = broadcast(DOUBLES, point[1]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector gap = fromArray(DOUBLES, c0, u).sub(x0);
      DoubleVector sum = gap.mul(gap);
      gap = fromArray(DOUBLES, c1, u).sub(x1);
      gap.fma(gap, sum).intoArray(out, u);
    }
  }

  private static void addSquaresOfFour(
      double[][] columns, double[] point, int i, double[] out, int from, int end) {
    double[] c0 = columns[i];
    double[] c1 = columns[i + 1];
    double[] c2 = columns[i + 2];
    double[] c3 = columns[i + 3];
    DoubleVector x0 = broadcast(DOUBLES, point[i]);
    DoubleVector x1 = broadcast(DOUBLES, point[i + 1]);
    DoubleVector x2 = broadcast(DOUBLES, point[i + 2]);
    DoubleVector x3 = broadcast(DOUBLES, point[i + 3]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector g0 = fromArray(DOUBLES, c0, u).sub(x0);
      DoubleVector g1 = fromArray(DOUBLES, c1, u).sub(x1);
      DoubleVector g2 = fromArray(DOUBLES, c2, u).sub(x2);
      DoubleVector g3 = fromArray(DOUBLES, c3, u).sub(x3);
      g3.fma(g3, g2.fma(g2, g1.fma(g1, g0.fma(g0, fromArray(DOUBLES, out, u))))).intoArray(out, u);
    }
  }

  private static void addSquaresOfTwo(
      double[][] columns, double[] point, int i, double[] out, int from, int end) {
    double[] c0 = columns[i];
    double[] c1 = columns[i + 1];
    DoubleVector x0 = broadcast(DOUBLES, point[i]);
    DoubleVector x1 = broadcast(DOUBLES, point[i + 1]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector g0 = fromArray(DOUBLES, c0, u).sub(x0);
      DoubleVector g1 = fromArray(DOUBLES, c1, u).sub(x1);
      g1.fma(g1, g0.fma(g0, fromArray(DOUBLES, out, u))).intoArray(out, u);
    }
  }

  private static void addSquaresOfOne(
      double[][] columns, double[] point, int i, double[] out, int from, int end) {
    double[] c0 = columns[i];
    DoubleVector x0 = broadcast(DOUBLES, point[i]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector g0 = fromArray(DOUBLES, c0, u).sub(x0);
      g0.fma(g0, fromArray(DOUBLES, out, u)).intoArray(out, u);
    }
  }

  private static void subtractEight(
      double[][] rows, double[] weights, int i, double[] out, int from, int end) {
    double[] r0 = rows[i];
    double[] r1 = rows[i + 1];
    double[] r2 = rows[i + 2];
    double[] r3 = rows[i + 3];
    double[] r4 = rows[i + 4];
    double[] r5 = rows[i + 5];
    double[] r6 = rows[i + 6];
    double[] r7 = rows[i + 7];
    DoubleVector a0 = broadcast(DOUBLES, -weights[i]);
    DoubleVector a1 = broadcast(DOUBLES, -weights[i + 1]);
    DoubleVector a2 = broadcast(DOUBLES, -weights[i + 2]);
    DoubleVector a3 = broadcast(DOUBLES, -weights[i + 3]);
    DoubleVector a4 = broadcast(DOUBLES, -weights[i + 4]);
    DoubleVector a5 = broadcast(DOUBLES, -weights[i + 5]);
    DoubleVector a6 = broadcast(DOUBLES, -weights[i + 6]);
    DoubleVector a7 = broadcast(DOUBLES, -weights[i + 7]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector sum = fromArray(DOUBLES, r0, u).fma(a0, fromArray(DOUBLES, out, u));
      sum = fromArray(DOUBLES, r1, u).fma(a1, sum);
      sum = fromArray(DOUBLES, r2, u).fma(a2, sum);
      sum = fromArray(DOUBLES, r3, u).fma(a3, sum);
      sum = fromArray(DOUBLES, r4, u).fma(a4, sum);
      sum = fromArray(DOUBLES, r5, u).fma(a5, sum);
      sum = fromArray(DOUBLES, r6, u).fma(a6, sum);
      fromArray(DOUBLES, r7, u).fma(a7, sum).intoArray(out, u);
    }
  }

  private static void subtractFour(
      double[][] rows, double[] weights, int i, double[] out, int from, int end) {
    double[] r0 = rows[i];
    double[] r1 = rows[i + 1];
    double[] r2 = rows[i + 2];
    double[] r3 = rows[i + 3];
    DoubleVector a0 = broadcast(DOUBLES, -weights[i]);
    DoubleVector a1 = broadcast(DOUBLES, -weights[i + 1]);
    DoubleVector a2 = broadcast(DOUBLES, -weights[i + 2]);
    DoubleVector a3 = broadcast(DOUBLES, -weights[i + 3]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector sum = fromArray(DOUBLES, r0, u).fma(a0, fromArray(DOUBLES, out, u));
      sum = fromArray(DOUBLES, r1, u).fma(a1, sum);
      sum = fromArray(DOUBLES, r2, u).fma(a2, sum);
      fromArray(DOUBLES, r3, u).fma(a3, sum).intoArray(out, u);
    }
  }

  private static void subtractTwo(
      double[][] rows, double[] weights, int i, double[] out, int from, int end) {
    double[] r0 = rows[i];
    double[] r1 = rows[i + 1];
    DoubleVector a0 = broadcast(DOUBLES, -weights[i]);
    DoubleVector a1 = broadcast(DOUBLES, -weights[i + 1]);
    for (int u = from; u < end; u += LANES) {
      DoubleVector sum = fromArray(DOUBLES, r0, u).fma(a0, fromArray(DOUBLES, out, u));
      fromArray(DOUBLES, r1, u).fma(a1, sum).intoArray(out, u);
    }
  }

  private static void subtractOne(
      double[][] rows, double[] weights, int i, double[] out, int from, int end) {
    double[] r0 = rows[i];
    DoubleVector a0 = broadcast(DOUBLES, -weights[i]);
    for (int u = from; u < end; u += LANES) {
      fromArray(DOUBLES, r0, u).fma(a0, fromArray(DOUBLES, out, u)).intoArray(out, u);
    }
  }
}
