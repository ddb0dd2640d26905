package localgp.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static localgp.internal.simd.Loops.STRIP_LANES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarLanes} on vectors, operation for operation. Four vectors go side by side, so that
 * their sums stay in registers and do not wait for each other.
 */
final class VectorLanes {
  private static final VectorSpecies<Double> S =
      VectorMath.LANES >= 4 ? DoubleVector.SPECIES_256 : DoubleVector.SPECIES_128;
  private static final int V = S.length();

  /** The passes that cover the lanes: one, or two on the narrowest vectors. */
  private static final int PASSES = STRIP_LANES / (4 * V);

  private VectorLanes() {}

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
    for (int pass = 0; pass < PASSES; pass++) {
      int lane = pass * 4 * V;
      DoubleVector zero = DoubleVector.zero(S);

      DoubleVector s0 = zero.sub(fromArray(S, out, at + lane));
      DoubleVector s1 = zero.sub(fromArray(S, out, at + lane + V));
      DoubleVector s2 = zero.sub(fromArray(S, out, at + lane + 2 * V));
      DoubleVector s3 = zero.sub(fromArray(S, out, at + lane + 3 * V));
      for (int k = 0, i = aAt + lane, j = bAt + lane; k < count; k++, i += aStep, j += bStep) {
        s0 = fromArray(S, a, i).fma(fromArray(S, b, j), s0);
        s1 = fromArray(S, a, i + V).fma(fromArray(S, b, j + V), s1);
        s2 = fromArray(S, a, i + 2 * V).fma(fromArray(S, b, j + 2 * V), s2);
        s3 = fromArray(S, a, i + 3 * V).fma(fromArray(S, b, j + 3 * V), s3);
      }
      zero.sub(s0).mul(fromArray(S, scale, scaleAt + lane)).intoArray(out, at + lane);
      zero.sub(s1).mul(fromArray(S, scale, scaleAt + lane + V)).intoArray(out, at + lane + V);
      zero.sub(s2)
          .mul(fromArray(S, scale, scaleAt + lane + 2 * V))
          .intoArray(out, at + lane + 2 * V);
      zero.sub(s3)
          .mul(fromArray(S, scale, scaleAt + lane + 3 * V))
          .intoArray(out, at + lane + 3 * V);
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
    Arrays.fill(out, at, at + count * STRIP_LANES, 0);
    for (int axis = 0; axis < axes; axis++) {
      for (int lane = 0; lane < STRIP_LANES; lane += 2 * V) {
        addSquaredGaps(
            points,
            axis * STRIP_LANES + lane,
            step,
            count,
            other,
            otherAt + axis * STRIP_LANES + lane,
            out,
            at + lane);
      }
    }
  }

  private static void addSquaredGaps(
      double[] points,
      int from,
      int step,
      int count,
      double[] other,
      int otherAt,
      double[] out,
      int at) {
    DoubleVector x0 = fromArray(S, other, otherAt);
    DoubleVector x1 = fromArray(S, other, otherAt + V);
    for (int j = 0, i = from; j < count; j++, i += step) {
      int u = at + j * STRIP_LANES;
      DoubleVector g0 = fromArray(S, points, i).sub(x0);
      DoubleVector g1 = fromArray(S, points, i + V).sub(x1);
      g0.fma(g0, fromArray(S, out, u)).intoArray(out, u);
      g1.fma(g1, fromArray(S, out, u + V)).intoArray(out, u + V);
    }
  }

  static void squaredGapsToRows(
      double[][] columns, int firstAxis, int axes, int rows, double[] strip, double[] out, int at) {
    Arrays.fill(out, at, at + rows * STRIP_LANES, 0);
    for (int axis = firstAxis; axis < firstAxis + axes; axis++) {
      for (int pass = 0; pass < PASSES; pass++) {
        int lane = pass * 4 * V;
        addGapsToRows(columns[axis], rows, strip, axis * STRIP_LANES + lane, out, at + lane);
      }
    }
  }

  private static void addGapsToRows(
      double[] column, int rows, double[] strip, int from, double[] out, int at) {
    DoubleVector x0 = fromArray(S, strip, from);
    DoubleVector x1 = fromArray(S, strip, from + V);
    DoubleVector x2 = fromArray(S, strip, from + 2 * V);
    DoubleVector x3 = fromArray(S, strip, from + 3 * V);
    for (int j = 0; j < rows; j++) {
      int u = at + j * STRIP_LANES;
      DoubleVector row = broadcast(S, column[j]);
      DoubleVector g0 = x0.sub(row);
      DoubleVector g1 = x1.sub(row);
      DoubleVector g2 = x2.sub(row);
      DoubleVector g3 = x3.sub(row);
      g0.fma(g0, fromArray(S, out, u)).intoArray(out, u);
      g1.fma(g1, fromArray(S, out, u + V)).intoArray(out, u + V);
      g2.fma(g2, fromArray(S, out, u + 2 * V)).intoArray(out, u + 2 * V);
      g3.fma(g3, fromArray(S, out, u + 3 * V)).intoArray(out, u + 3 * V);
    }
  }

  static void solve(
      double[][] negatedFactor, double[] inverseDiagonal, int rows, double[] strip, int at) {
    int j = 0;
    for (; j + 2 <= rows; j += 2) {
      int own = at + j * STRIP_LANES;
      for (int lane = 0; lane < STRIP_LANES; lane += 4 * V) {
        accumulateTwo(
            negatedFactor[j], negatedFactor[j + 1], j, strip, at + lane, strip, own + lane);
      }
      finishTwo(negatedFactor[j + 1][j], inverseDiagonal[j], inverseDiagonal[j + 1], strip, own);
    }
    for (int lane = at; j < rows && lane < at + STRIP_LANES; lane += 4 * V) {
      accumulateOne(
          negatedFactor[j], j, strip, lane, strip, lane + j * STRIP_LANES, inverseDiagonal[j]);
    }
  }

  static void multiply(
      double[][] matrix, int count, double[] strip, int from, double[] out, int at) {
    for (int lane = 0; lane < STRIP_LANES; lane += 4 * V) {
      int j = 0;
      for (; j + 2 <= matrix.length; j += 2) {
        accumulateTwo(
            matrix[j], matrix[j + 1], count, strip, from + lane, out, at + j * STRIP_LANES + lane);
      }
      if (j < matrix.length) {
        accumulateOne(matrix[j], count, strip, from + lane, out, at + j * STRIP_LANES + lane, 1);
      }
    }
  }

  private static void accumulateOne(
      double[] row, int count, double[] strip, int from, double[] out, int at, double scale) {
    DoubleVector a0 = fromArray(S, out, at);
    DoubleVector a1 = fromArray(S, out, at + V);
    DoubleVector a2 = fromArray(S, out, at + 2 * V);
    DoubleVector a3 = fromArray(S, out, at + 3 * V);
    for (int i = 0; i < count; i++) {
      int u = i * STRIP_LANES + from;
      DoubleVector p = broadcast(S, row[i]);
      a0 = fromArray(S, strip, u).fma(p, a0);
      a1 = fromArray(S, strip, u + V).fma(p, a1);
      a2 = fromArray(S, strip, u + 2 * V).fma(p, a2);
      a3 = fromArray(S, strip, u + 3 * V).fma(p, a3);
    }
    a0.mul(scale).intoArray(out, at);
    a1.mul(scale).intoArray(out, at + V);
    a2.mul(scale).intoArray(out, at + 2 * V);
    a3.mul(scale).intoArray(out, at + 3 * V);
  }

  /** Two rows share each load of the strip, so the multiply-adds set the pace. */
  private static void accumulateTwo(
      double[] upper, double[] lower, int count, double[] strip, int from, double[] out, int at) {
    DoubleVector a0 = fromArray(S, out, at);
    DoubleVector a1 = fromArray(S, out, at + V);
    DoubleVector a2 = fromArray(S, out, at + 2 * V);
    DoubleVector a3 = fromArray(S, out, at + 3 * V);
    DoubleVector b0 = fromArray(S, out, at + STRIP_LANES);
    DoubleVector b1 = fromArray(S, out, at + STRIP_LANES + V);
    DoubleVector b2 = fromArray(S, out, at + STRIP_LANES + 2 * V);
    DoubleVector b3 = fromArray(S, out, at + STRIP_LANES + 3 * V);
    for (int i = 0; i < count; i++) {
      int u = i * STRIP_LANES + from;
      DoubleVector p = broadcast(S, upper[i]);
      DoubleVector q = broadcast(S, lower[i]);
      DoubleVector x = fromArray(S, strip, u);
      a0 = x.fma(p, a0);
      b0 = x.fma(q, b0);
      x = fromArray(S, strip, u + V);
      a1 = x.fma(p, a1);
      b1 = x.fma(q, b1);
      x = fromArray(S, strip, u + 2 * V);
      a2 = x.fma(p, a2);
      b2 = x.fma(q, b2);
      x = fromArray(S, strip, u + 3 * V);
      a3 = x.fma(p, a3);
      b3 = x.fma(q, b3);
    }
    a0.intoArray(out, at);
    a1.intoArray(out, at + V);
    a2.intoArray(out, at + 2 * V);
    a3.intoArray(out, at + 3 * V);
    b0.intoArray(out, at + STRIP_LANES);
    b1.intoArray(out, at + STRIP_LANES + V);
    b2.intoArray(out, at + STRIP_LANES + 2 * V);
    b3.intoArray(out, at + STRIP_LANES + 3 * V);
  }

  private static void finishTwo(
      double between, double upper, double lower, double[] strip, int at) {
    for (int lane = 0; lane < STRIP_LANES; lane += V) {
      int u = at + lane;
      DoubleVector first = fromArray(S, strip, u).mul(upper);
      first.intoArray(strip, u);
      first
          .fma(broadcast(S, between), fromArray(S, strip, u + STRIP_LANES))
          .mul(lower)
          .intoArray(strip, u + STRIP_LANES);
    }
  }
}
