package localgp.internal.simd;

import static localgp.internal.simd.VectorMath.DOUBLES;
import static localgp.internal.simd.VectorMath.LANES;
import static localgp.internal.simd.VectorMath.all;
import static localgp.internal.simd.VectorMath.end;
import static localgp.internal.simd.VectorMath.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the Vector API. Each method is kept small, because the JIT boxes every vector that
 * crosses a call it did not inline.
 */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);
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
    DoubleVector scales = all(scale);
    DoubleVector minusB = all(-b);
    DoubleVector floors = all(floor);
    DoubleVector best = zero;
    for (int u = from; u < end; u += LANES) {
      DoubleVector weight = load(w, u).mul(scales);
      DoubleVector covariance = weight.fma(minusB, load(c, u));
      DoubleVector variance = zero.sub(weight).fma(weight, load(v, u));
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
  public int firstAtLeast(double[] values, double threshold, int from, int to) {
    int end = end(from, to);
    int u = from;
    while (u < end && !load(values, u).compare(VectorOperators.GE, threshold).anyTrue()) {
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
      low = DoubleVector.fromArray(four, a, i).fma(DoubleVector.fromArray(four, b, i), low);
      high =
          DoubleVector.fromArray(four, a, i + 4).fma(DoubleVector.fromArray(four, b, i + 4), high);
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
    LongVector counts = all(0).reinterpretAsLongs();
    for (int i = 0; i < end; i += LANES) {
      counts =
          load(a, i)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.XOR, load(b, i).reinterpretAsLongs())
              .lanewise(VectorOperators.LSHR, 63)
              .add(counts);
    }
    return (int) counts.reduceLanes(VectorOperators.ADD)
        + ScalarLoops.differingSignsFrom(a, b, end);
  }

  @Override
  public void lowerToPoints(float[] blocks, int block, float[] point, float[] out, int outAt) {
    int start = block * point.length * BLOCK;
    for (int k = 0; k < BLOCK; k += FLOATS.length()) {
      FloatVector sum = FloatVector.zero(FLOATS);
      for (int i = 0; i < point.length; i++) {
        FloatVector gap =
            FloatVector.fromArray(FLOATS, blocks, start + i * BLOCK + k).sub(point[i]);
        sum = gap.fma(gap, sum);
      }
      FloatVector old = FloatVector.fromArray(FLOATS, out, outAt + k);
      old.blend(sum, sum.lt(old)).intoArray(out, outAt + k);
    }
  }

  @Override
  public void lowerToBoxes(float[] blocks, int block, float[] point, float[] out, int outAt) {
    int start = block * point.length * 2 * BLOCK;
    for (int k = 0; k < BLOCK; k += FLOATS.length()) {
      FloatVector sum = FloatVector.zero(FLOATS);
      for (int i = 0; i < point.length; i++) {
        int at = start + 2 * i * BLOCK + k;
        FloatVector x = FloatVector.broadcast(FLOATS, point[i]);
        FloatVector below = FloatVector.fromArray(FLOATS, blocks, at).sub(x);
        FloatVector above = x.sub(FloatVector.fromArray(FLOATS, blocks, at + BLOCK));
        FloatVector twiceGap = below.add(below.abs()).add(above.add(above.abs()));
        sum = twiceGap.fma(twiceGap, sum);
      }
      FloatVector distance = sum.mul(0.25f);
      FloatVector old = FloatVector.fromArray(FLOATS, out, outAt + k);
      old.blend(distance, distance.lt(old)).intoArray(out, outAt + k);
    }
  }

  @Override
  public int firstAtMost(float[] values, float threshold, int from, int to) {
    int end = from + FLOATS.loopBound(to - from);
    int u = from;
    while (u < end
        && !FloatVector.fromArray(FLOATS, values, u)
            .compare(VectorOperators.LE, threshold)
            .anyTrue()) {
      u += FLOATS.length();
    }
    return SCALAR.firstAtMost(values, threshold, u, to);
  }
}
