package localgp.internal.frozen;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import localgp.internal.kernel.Correlation;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Cholesky;
import localgp.internal.likelihood.CorrelationMatrix;

/**
 * A conditional likelihood at a given theta, with its gradient and Fisher information (Guinness,
 * 2021) for the logarithms of the nugget and the power. For one thread.
 *
 * <p>With the conditioned row last, z = L^-1 y, b the last row of L^-1, and h = L^-1 dK b for each
 * parameter: the log conditional variance changes by h_n, z_n^2 changes by z_n (h_n z_n - 2 h.z),
 * and two parameters' information is h.h' - h_n h'_n / 2.
 */
final class NuggetScores {
  private final Correlation correlation;
  private final double[] precisions;
  private final double nugget;
  private final List<Parameter> parameters;
  private final CorrelationMatrix matrix;
  private final double[] diagonal;
  private final double[] z;
  private final double[] b;
  private final double[][] h;
  private final double[] slopes;

  private int count;
  private double logVariance;
  private double squares;
  private final double[] logVarianceGradient;
  private final double[] squaresGradient;
  private final double[][] information;

  /**
   * Starts an empty sum, for terms of up to {@code capacity} rows.
   *
   * @param parameters the nugget, the power, both or neither
   */
  NuggetScores(Values values, List<Parameter> parameters, int capacity) {
    this.parameters = parameters;
    correlation = values.correlation(0);
    nugget = values.get(Parameter.NUGGET);
    precisions = Arrays.stream(values.array(Parameter.THETA, 0)).map(theta -> 1 / theta).toArray();
    matrix = new CorrelationMatrix(capacity, precisions.length, precisions.length);
    diagonal = new double[capacity];
    Arrays.fill(diagonal, 1 + nugget);
    z = new double[capacity];
    b = new double[capacity];
    h = new double[parameters.size()][capacity];
    slopes = new double[Cholesky.pairs(capacity)];
    logVarianceGradient = new double[h.length];
    squaresGradient = new double[h.length];
    information = new double[h.length][h.length];
  }

  /** Adds the term of the last point given the others. A singular one makes the sum NaN. */
  void add(double[][] points, double[] responses) {
    int order = points.length;
    int last = order - 1;
    for (int i = 0; i < order; i++) {
      matrix.setPoint(i, points[i]);
    }
    matrix.usePoints(order);
    count++;
    Cholesky cholesky = matrix.cholesky();
    if (!cholesky.factor(order, diagonal, matrix.correlate(correlation, precisions))) {
      logVariance = Double.NaN;
      return;
    }
    System.arraycopy(responses, 0, z, 0, order);
    cholesky.solveLower(z);
    Arrays.fill(b, 0);
    b[last] = 1;
    cholesky.solveUpper(b);
    logVariance -= 2 * StrictMath.log(cholesky.inverseDiagonal(last));
    squares += z[last] * z[last];
    for (int p = 0; p < h.length; p++) {
      multiplyDerivative(parameters.get(p), order, h[p]);
      cholesky.solveLower(h[p]);
      logVarianceGradient[p] += h[p][last];
      squaresGradient[p] += z[last] * (h[p][last] * z[last] - 2 * LOOPS.dot(h[p], z, order));
      for (int q = 0; q <= p; q++) {
        information[p][q] += LOOPS.dot(h[p], h[q], order) - h[p][last] * h[q][last] / 2;
      }
    }
  }

  /** Writes dK b. */
  private void multiplyDerivative(Parameter parameter, int order, double[] out) {
    if (parameter == Parameter.NUGGET) {
      Arrays.setAll(out, i -> nugget * b[i]);
      return;
    }
    matrix.slopes(correlation, slopes);
    Arrays.fill(out, 0);
    for (int j = 0, pair = 0; j < order; j++) {
      for (int i = j + 1; i < order; i++, pair++) {
        double squared = matrix.squaredDistance(pair);
        double derivative = squared > 0 ? slopes[pair] * (squared * StrictMath.log(squared)) : 0;
        out[i] += derivative * b[j];
        out[j] += derivative * b[i];
      }
    }
  }

  /** Adds another sum for the same values. */
  void add(NuggetScores other) {
    count += other.count;
    logVariance += other.logVariance;
    squares += other.squares;
    for (int p = 0; p < h.length; p++) {
      logVarianceGradient[p] += other.logVarianceGradient[p];
      squaresGradient[p] += other.squaresGradient[p];
      for (int q = 0; q <= p; q++) {
        information[p][q] += other.information[p][q];
      }
    }
  }

  /** The process variance that maximises the likelihood. */
  double bestVariance() {
    return squares / count;
  }

  /** The log likelihood at a process variance, up to a constant. */
  double logLikelihood(double variance) {
    return -(logVariance + count * StrictMath.log(variance) + squares / variance) / 2;
  }

  double gradient(Parameter parameter, double variance) {
    int p = parameters.indexOf(parameter);
    return -(logVarianceGradient[p] + squaresGradient[p] / variance) / 2;
  }

  /** The Fisher information; less what the process variance explains, if that is estimated too. */
  double information(Parameter first, Parameter second, boolean varianceEstimated) {
    int p = parameters.indexOf(first);
    int q = parameters.indexOf(second);
    double shared = logVarianceGradient[p] * logVarianceGradient[q] / (2 * count);
    return information[Math.max(p, q)][Math.min(p, q)] - (varianceEstimated ? shared : 0);
  }
}
