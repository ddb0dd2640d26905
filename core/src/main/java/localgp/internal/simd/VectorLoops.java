package localgp.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static localgp.internal.simd.VectorMath.DOUBLES;
import static localgp.internal.simd.VectorMath.LANES;
import static localgp.internal.simd.VectorMath.end;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the Vector API. No method in this package takes or returns a vector: the JIT stops
 * inlining ours once a compilation has grown large, and then boxes every vector that crosses a
 * call.
 */
final class VectorLoops implements Loops {

  private static final ScalarLoops SCALAR = new ScalarLoops();

  VectorLoops() {
    if (LANES < 2) {
      throw new UnsupportedOperationException("it has no vectors of two doubles");
    }
  }

  @Override
  public void squaredDistances(double[][] columns, double[] point, double[] out, int from, int to) {
    int end = end(from, to);
    VectorColumns.squaredDistances(columns, point, out, from, end);
    for (int u = end; u < to; u++) {
      double sum = 0;
      for (int i = 0; i < columns.length; i++) {
        double gap = columns[i][u] - point[i];
        sum = Math.fma(gap, gap, sum);
      }
      out[u] = sum;
    }
  }

  @Override
  public void decay(double[] values, int from, int to) {
    int end = end(from, to);
    VectorMath.decay(values, from, end);
    SCALAR.decay(values, end, to);
  }

  @Override
  public void matern(
      double[] values, double scale, double linear, double quadratic, int from, int to) {
    int end = end(from, to);
    VectorMath.matern(values, scale, linear, quadratic, from, end);
    SCALAR.matern(values, scale, linear, quadratic, end, to);
  }

  @Override
  public void negativeLog(double[] values, double scale, int from, int to) {
    int end = end(from, to);
    VectorMath.negativeLog(values, scale, from, end);
    SCALAR.negativeLog(values, scale, end, to);
  }

  @Override
  public void subtractProducts(
      double[][] rows, double[] weights, int count, double[] out, int from, int to) {
    int end = end(from, to);
    VectorColumns.subtractProducts(rows, weights, count, out, from, end);
    for (int u = end; u < to; u++) {
      double sum = out[u];
      for (int i = 0; i < count; i++) {
        sum = Math.fma(rows[i][u], -weights[i], sum);
      }
      out[u] = sum;
    }
  }

  @Override
  public double condition(
      double[] w,
      double scale,
      double b,
      double[] c,
      double[] v,
      double floor,
      double[] score,
      int from,
      int to) {
    int end = end(from, to);
    DoubleVector zero = DoubleVector.zero(DOUBLES);
    DoubleVector scales = broadcast(DOUBLES, scale);
    DoubleVector minusB = broadcast(DOUBLES, -b);
    DoubleVector floors = broadcast(DOUBLES, floor);
    DoubleVector best = zero;
    for (int u = from; u < end; u += LANES) {
      DoubleVector weight = fromArray(DOUBLES, w, u).mul(scales);
      DoubleVector covariance = weight.fma(minusB, fromArray(DOUBLES, c, u));
      DoubleVector variance = zero.sub(weight).fma(weight, fromArray(DOUBLES, v, u));
      DoubleVector reduction =
          zero.blend(covariance.mul(covariance).div(variance), floors.lt(variance));
      weight.intoArray(w, u);
      covariance.intoArray(c, u);
      variance.intoArray(v, u);
      reduction.intoArray(score, u);
      best = best.blend(reduction, best.lt(reduction));
    }
    return Math.max(
        best.reduceLanes(VectorOperators.MAX),
        SCALAR.condition(w, scale, b, c, v, floor, score, end, to));
  }

  @Override
  public void combine(
      double[] out, double outWeight, double[] other, double otherWeight, int from, int to) {
    int end = end(from, to);
    DoubleVector weight = broadcast(DOUBLES, otherWeight);
    for (int u = from; u < end; u += LANES) {
      fromArray(DOUBLES, other, u)
          .fma(weight, fromArray(DOUBLES, out, u).mul(outWeight))
          .intoArray(out, u);
    }
    SCALAR.combine(out, outWeight, other, otherWeight, end, to);
  }

  @Override
  public void conditionTargets(
      double[][] c, double[] b, double[] weights, double[] w, double[] sum, int from, int to) {
    int end = end(from, to);
    for (int p = 0; p < c.length; p += 2) {
      VectorColumns.conditionTwo(c, b, weights, p, w, sum, from, end);
    }
    if (end < to) {
      SCALAR.conditionTargets(c, b, weights, w, sum, end, to);
    }
  }

  @Override
  public void eliminate(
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
    VectorLanes.eliminate(out, at, a, aAt, aStep, b, bAt, bStep, count, scale, scaleAt);
  }

  @Override
  public void squaredGaps(
      double[] points,
      int step,
      int count,
      double[] other,
      int otherAt,
      int axes,
      double[] out,
      int at) {
    VectorLanes.squaredGaps(points, step, count, other, otherAt, axes, out, at);
  }

  @Override
  public void squaredGapsToRows(
      double[][] columns, int firstAxis, int axes, int rows, double[] strip, double[] out, int at) {
    VectorLanes.squaredGapsToRows(columns, firstAxis, axes, rows, strip, out, at);
  }

  @Override
  public void solveLanes(
      double[][] negatedFactor, double[] inverseDiagonal, int rows, double[] strip, int at) {
    VectorLanes.solve(negatedFactor, inverseDiagonal, rows, strip, at);
  }

  @Override
  public void multiplyLanes(
      double[][] matrix, int count, double[] strip, int from, double[] out, int at) {
    VectorLanes.multiply(matrix, count, strip, from, out, at);
  }

  @Override
  public void cosineLanes(double[] amplitudes, double[] strip) {
    VectorMath.cosine(amplitudes, strip);
  }

  @Override
  public int firstAtLeast(double[] values, double threshold, int from, int to) {
    int end = end(from, to);
    int u = from;
    while (u < end
        && !fromArray(DOUBLES, values, u).compare(VectorOperators.GE, threshold).anyTrue()) {
      u += LANES;
    }
    return SCALAR.firstAtLeast(values, threshold, u, to);
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    if (LANES < 4) {
      return SCALAR.dot(a, b, length);
    }
    VectorSpecies<Double> four = DoubleVector.SPECIES_256;
    int whole = length - length % ScalarLoops.DOT_PARTS;
    DoubleVector low = DoubleVector.zero(four);
    DoubleVector high = low;
    for (int i = 0; i < whole; i += ScalarLoops.DOT_PARTS) {
      low = fromArray(four, a, i).fma(fromArray(four, b, i), low);
      high = fromArray(four, a, i + 4).fma(fromArray(four, b, i + 4), high);
    }
    double sum =
        ((low.lane(0) + low.lane(1)) + (low.lane(2) + low.lane(3)))
            + (high.lane(0) + high.lane(1))
            + (high.lane(2) + high.lane(3));
    return ScalarLoops.finishDot(sum, a, b, whole, length);
  }

  @Override
  public int differingSigns(double[] a, double[] b) {
    int end = end(0, a.length);
    LongVector counts = broadcast(DOUBLES, 0).reinterpretAsLongs();
    for (int i = 0; i < end; i += LANES) {
      counts =
          fromArray(DOUBLES, a, i)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.XOR, fromArray(DOUBLES, b, i).reinterpretAsLongs())
              .lanewise(VectorOperators.LSHR, 63)
              .add(counts);
    }
    return (int) counts.reduceLanes(VectorOperators.ADD)
        + ScalarLoops.differingSignsFrom(a, b, end);
  }

  @Override
  public int lowerToPoints(
      float[] blocks, int block, float[] point, float limit, float[] out, int outAt) {
    return VectorBlocks.lowerToPoints(blocks, block, point, limit, out, outAt);
  }

  @Override
  public int lowerToBoxes(
      float[] blocks, int block, float[] point, float limit, float[] out, int outAt) {
    return VectorBlocks.lowerToBoxes(blocks, block, point, limit, out, outAt);
  }
}
