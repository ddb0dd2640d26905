package localgp.internal.simd;

/** Array loops. A range {@code from, to} includes {@code from} and excludes {@code to}. */
public interface Loops {
  /** The number of points or boxes in one block of the k-d tree. */
  int BLOCK = 16;

  /**
   * So many small problems are solved side by side. A <i>lane value</i> is that many adjacent
   * doubles, one for each problem.
   */
  int STRIP_LANES = 16;

  /** An array's header and so many doubles fill 32 bytes, so vectors from here on are aligned. */
  int ALIGNED = 2;

  /** {@code out[u] = sum over i of (columns[i][u] - point[i])^2}. */
  void squaredDistances(double[][] columns, double[] point, double[] out, int from, int to);

  /** Replaces each s by exp(-s), or by 0 where that is below 1e-100. Needs s >= -700. */
  void decay(double[] values, int from, int to);

  /** Replaces each t by (1 + linear s + quadratic s^2) exp(-s), with s = sqrt(scale t). */
  void matern(double[] values, double scale, double linear, double quadratic, int from, int to);

  /** Replaces each t >= 0 by -scale ln t, kept at or above -700; 0 becomes infinity. */
  void negativeLog(double[] values, double scale, int from, int to);

  /** {@code out[u] -= weights[i] * rows[i][u]}, for i from 0 to count - 1 in that order. */
  void subtractProducts(
      double[][] rows, double[] weights, int count, double[] out, int from, int to);

  /**
   * Conditions on one more row: {@code w *= scale; c -= b w; v -= w^2}. Then {@code score = c^2 /
   * v}, or 0 where v is not above {@code floor}.
   *
   * @return the largest score, or 0
   */
  double condition(
      double[] w,
      double scale,
      double b,
      double[] c,
      double[] v,
      double floor,
      double[] score,
      int from,
      int to);

  /** {@code out[u] = outWeight out[u] + otherWeight other[u]}. */
  void combine(
      double[] out, double outWeight, double[] other, double otherWeight, int from, int to);

  /**
   * Conditions several targets on one more row: {@code c[p] -= b[p] w}. Then adds {@code weights[p]
   * c[p]^2} to the sum, for each p in order. Their number must be even.
   */
  void conditionTargets(
      double[][] c, double[] b, double[] weights, double[] w, double[] sum, int from, int to);

  /** On lane values: {@code out = (out - sum over k < count of a[k aStep] b[k bStep]) scale}. */
  void eliminate(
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
      int scaleAt);

  /**
   * On lane values: the squared distance of each of {@code count} points, {@code step} apart, from
   * another. A point is one lane value per axis.
   */
  void squaredGaps(
      double[] points,
      int step,
      int count,
      double[] other,
      int otherAt,
      int axes,
      double[] out,
      int at);

  /**
   * For each row of the columns, the lane value of its squared distances from a strip of points,
   * which has one lane value per axis. Only a range of the axes counts. They start at {@code
   * out[at]}.
   */
  void squaredGapsToRows(
      double[][] columns, int firstAxis, int axes, int rows, double[] strip, double[] out, int at);

  /**
   * Multiplies the column of lane values from {@code strip[at]} on by L^-1, in place. Row j of
   * {@code negatedFactor} is that of -L, left of the diagonal.
   */
  void solveLanes(
      double[][] negatedFactor, double[] inverseDiagonal, int rows, double[] strip, int at);

  /**
   * Adds a matrix times a column of {@code count} lane values to the column of lane values that
   * starts at {@code out[at]}, which has one for each row of the matrix.
   */
  void multiplyLanes(double[][] matrix, int count, double[] strip, int from, double[] out, int at);

  /** Replaces each lane value t of a column by its amplitude times cos(2 pi t), within 1e-12. */
  void cosineLanes(double[] amplitudes, double[] strip);

  /** The first index whose value is at least {@code threshold}, or {@code to}. */
  int firstAtLeast(double[] values, double threshold, int from, int to);

  /** The inner product of the first {@code length} elements. */
  double dot(double[] a, double[] b, int length);

  /** The number of indices at which two arrays of equal length have different sign bits. */
  int differingSigns(double[] a, double[] b);

  /**
   * Lowers {@code out[outAt + k]} to the squared distance from {@code point} to the k-th point of a
   * block, which holds {@link #BLOCK} values per input. A NaN on either side leaves it unchanged.
   *
   * @return a mask, with bit k set where the result is at most {@code limit}
   */
  int lowerToPoints(float[] blocks, int block, float[] point, float limit, float[] out, int outAt);

  /** The same for a block of boxes: per input, {@link #BLOCK} minima, then as many maxima. */
  int lowerToBoxes(float[] blocks, int block, float[] point, float limit, float[] out, int outAt);
}
