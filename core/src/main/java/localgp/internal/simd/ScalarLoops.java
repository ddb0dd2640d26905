package localgp.internal.simd;

import java.util.Arrays;

/** The loops in plain Java. They define the results, and finish the vector loops' last lanes. */
final class ScalarLoops implements Loops {
  /** An inner product is summed in this many interleaved parts, whatever the vector width. */
  static final int DOT_PARTS = 8;

  @Override
  public void squaredDistances(double[][] columns, double[] point, double[] out, int from, int to) {
    Arrays.fill(out, from, to, 0);
    for (int i = 0; i < columns.length; i++) {
      double[] column = columns[i];
      double x = point[i];
      for (int u = from; u < to; u++) {
        double gap = column[u] - x;
        out[u] = Math.fma(gap, gap, out[u]);
      }
    }
  }

  @Override
  public void decay(double[] values, int from, int to) {
    for (int u = from; u < to; u++) {
      values[u] = values[u] > Elementary.DECAY_LIMIT ? 0 : Elementary.decay(values[u]);
    }
  }

  @Override
  public void matern(
      double[] values, double scale, double linear, double quadratic, int from, int to) {
    for (int u = from; u < to; u++) {
      double s = Math.sqrt(values[u] * scale);
      double factor = Math.fma(Math.fma(s, quadratic, linear), s, 1);
      values[u] = s > Elementary.DECAY_LIMIT ? 0 : Elementary.decay(s) * factor;
    }
  }

  @Override
  public void negativeLog(double[] values, double scale, int from, int to) {
    for (int u = from; u < to; u++) {
      values[u] =
          values[u] < Double.MIN_NORMAL
              ? Double.POSITIVE_INFINITY
              : Math.max(Elementary.log(values[u]) * -scale, Elementary.GROWTH_LIMIT);
    }
  }

  @Override
  public void subtractProducts(
      double[][] rows, double[] weights, int count, double[] out, int from, int to) {
    int i = 0;
    for (; i + 2 <= count; i += 2) {
      double[] first = rows[i];
      double[] second = rows[i + 1];
      double a = -weights[i];
      double b = -weights[i + 1];
      for (int u = from; u < to; u++) {
        out[u] = Math.fma(second[u], b, Math.fma(first[u], a, out[u]));
      }
    }
    if (i < count) {
      double[] last = rows[i];
      double a = -weights[i];
      for (int u = from; u < to; u++) {
        out[u] = Math.fma(last[u], a, out[u]);
      }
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
    double best = 0;
    for (int u = from; u < to; u++) {
      double weight = w[u] * scale;
      double covariance = Math.fma(weight, -b, c[u]);
      double variance = Math.fma(-weight, weight, v[u]);
      double reduction = variance > floor ? covariance * covariance / variance : 0;
      w[u] = weight;
      c[u] = covariance;
      v[u] = variance;
      score[u] = reduction;
      if (reduction > best) {
        best = reduction;
      }
    }
    return best;
  }

  @Override
  public void combine(
      double[] out, double outWeight, double[] other, double otherWeight, int from, int to) {
    for (int u = from; u < to; u++) {
      out[u] = Math.fma(other[u], otherWeight, out[u] * outWeight);
    }
  }

  @Override
  public void conditionTargets(
      double[][] c, double[] b, double[] weights, double[] w, double[] sum, int from, int to) {
    for (int p = 0; p < c.length; p++) {
      double[] target = c[p];
      for (int u = from; u < to; u++) {
        target[u] = Math.fma(w[u], -b[p], target[u]);
        sum[u] = Math.fma(target[u] * weights[p], target[u], sum[u]);
      }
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
    ScalarLanes.eliminate(out, at, a, aAt, aStep, b, bAt, bStep, count, scale, scaleAt);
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
    ScalarLanes.squaredGaps(points, step, count, other, otherAt, axes, out, at);
  }

  @Override
  public void squaredGapsToRows(
      double[][] columns, int firstAxis, int axes, int rows, double[] strip, double[] out, int at) {
    ScalarLanes.squaredGapsToRows(columns, firstAxis, axes, rows, strip, out, at);
  }

  @Override
  public void solveLanes(
      double[][] negatedFactor, double[] inverseDiagonal, int rows, double[] strip, int at) {
    ScalarLanes.solve(negatedFactor, inverseDiagonal, rows, strip, at);
  }

  @Override
  public void multiplyLanes(
      double[][] matrix, int count, double[] strip, int from, double[] out, int at) {
    ScalarLanes.multiply(matrix, count, strip, from, out, at);
  }

  @Override
  public void cosineLanes(double[] amplitudes, double[] strip) {
    ScalarLanes.cosine(amplitudes, strip);
  }

  @Override
  public int firstAtLeast(double[] values, double threshold, int from, int to) {
    for (int u = from; u < to; u++) {
      if (values[u] >= threshold) {
        return u;
      }
    }
    return to;
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    int whole = length - length % DOT_PARTS;
    double sum = 0;
    for (int part = 0; part < DOT_PARTS; part += 2) {
      double first = 0;
      double second = 0;
      for (int i = part; i < whole; i += DOT_PARTS) {
        first = Math.fma(a[i], b[i], first);
        second = Math.fma(a[i + 1], b[i + 1], second);
      }
      sum += first + second;
    }
    return finishDot(sum, a, b, whole, length);
  }

  static double finishDot(double sum, double[] a, double[] b, int from, int to) {
    double total = sum;
    for (int i = from; i < to; i++) {
      total = Math.fma(a[i], b[i], total);
    }
    return total;
  }

  @Override
  public int differingSigns(double[] a, double[] b) {
    return differingSignsFrom(a, b, 0);
  }

  static int differingSignsFrom(double[] a, double[] b, int from) {
    int count = 0;
    for (int i = from; i < a.length; i++) {
      count += (int) ((Double.doubleToRawLongBits(a[i]) ^ Double.doubleToRawLongBits(b[i])) >>> 63);
    }
    return count;
  }

  @Override
  public int lowerToPoints(
      float[] blocks, int block, float[] point, float limit, float[] out, int outAt) {
    int start = block * point.length * BLOCK;
    int mask = 0;
    for (int k = 0; k < BLOCK; k++) {
      float sum = 0;
      for (int i = 0; i < point.length; i++) {
        float gap = blocks[start + i * BLOCK + k] - point[i];
        sum = Math.fma(gap, gap, sum);
      }
      mask |= lower(sum, limit, out, outAt + k) << k;
    }
    return mask;
  }

  @Override
  public int lowerToBoxes(
      float[] blocks, int block, float[] point, float limit, float[] out, int outAt) {
    int start = block * point.length * 2 * BLOCK;
    int mask = 0;
    for (int k = 0; k < BLOCK; k++) {
      float sum = 0;
      for (int i = 0; i < point.length; i++) {
        float below = blocks[start + 2 * i * BLOCK + k] - point[i];
        float above = point[i] - blocks[start + (2 * i + 1) * BLOCK + k];
        float twiceGap = (below + Math.abs(below)) + (above + Math.abs(above));
        sum = Math.fma(twiceGap, twiceGap, sum);
      }
      mask |= lower(sum * 0.25f, limit, out, outAt + k) << k;
    }
    return mask;
  }

  private static int lower(float distance, float limit, float[] out, int at) {
    if (distance < out[at]) {
      out[at] = distance;
    }
    return out[at] <= limit ? 1 : 0;
  }
}
