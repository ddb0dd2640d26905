package localgp.internal.likelihood;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import localgp.internal.kernel.Correlation;
import localgp.settings.Kernel;

/**
 * Sums the terms of a conditional (Vecchia) likelihood, each one row given a few others, with their
 * gradient and Fisher information (Guinness, 2021). For one thread.
 *
 * <p>The parameters are log theta for each input, then log nugget, then the log of the power. With
 * the conditioned row last, z = L^-1 y, b the last row of L^-1, and h = L^-1 dK b for each
 * parameter: the log conditional variance changes by h_n, z_n^2 changes by z_n (h_n z_n - 2 h.z),
 * and two parameters' information is h.h' - h_n h'_n / 2.
 */
public final class ConditionalTerms {
  private final int inputs;
  private final Correlation correlation;
  private final double[] precisions;
  private final double nugget;
  private final SmallProcess process;
  private final double[] z;
  private final double[] b;
  private final double[][] h;
  private final double[] slopes;
  private final double[] powerGaps;

  private int count;
  private double logVariance;
  private double squares;
  private final double[] logVarianceGradient;
  private final double[] squaresGradient;
  private final double[][] information;

  /** Starts an empty sum, for terms of up to {@code capacity} rows. */
  public ConditionalTerms(Correlation correlation, double[] theta, double nugget, int capacity) {
    this.correlation = correlation;
    this.nugget = nugget;
    inputs = theta.length;
    precisions = Arrays.stream(theta).map(value -> 1 / value).toArray();
    process = new SmallProcess(capacity, inputs, inputs);
    z = new double[capacity];
    b = new double[capacity];
    h = new double[inputs + 2][capacity];
    slopes = new double[Cholesky.pairs(capacity)];
    powerGaps = new double[slopes.length];
    logVarianceGradient = new double[h.length];
    squaresGradient = new double[h.length];
    information = new double[h.length][h.length];
  }

  /** Adds the term of the last point given the others. A singular one makes the sum NaN. */
  public void add(double[][] points, double[] responses) {
    int order = points.length;
    int last = order - 1;
    for (int i = 0; i < order; i++) {
      process.setPoint(i, points[i]);
    }
    process.usePoints(order);
    count++;
    if (!process.factor(correlation, precisions, nugget)) {
      logVariance = Double.NaN;
      return;
    }
    Cholesky cholesky = process.cholesky();
    System.arraycopy(responses, 0, z, 0, order);
    cholesky.solveLower(z);
    Arrays.fill(b, 0);
    b[last] = 1;
    cholesky.solveUpper(b);
    logVariance -= 2 * StrictMath.log(cholesky.inverseDiagonal(last));
    squares += z[last] * z[last];

    multiplyDerivatives(order);
    int parameters = correlation.family() == Kernel.POWER_EXPONENTIAL ? inputs + 2 : inputs + 1;
    for (int p = 0; p < parameters; p++) {
      cholesky.solveLower(h[p]);
      logVarianceGradient[p] += h[p][last];
      squaresGradient[p] += z[last] * (h[p][last] * z[last] - 2 * LOOPS.dot(h[p], z, order));
      for (int q = 0; q <= p; q++) {
        information[p][q] += LOOPS.dot(h[p], h[q], order) - h[p][last] * h[q][last] / 2;
      }
    }
  }

  /** Sets each h to dK b. */
  private void multiplyDerivatives(int order) {
    process.slopes(correlation, slopes);
    for (int input = 0; input < inputs; input++) {
      multiply(process.squaredGaps(input), -precisions[input], order, h[input]);
    }
    for (int i = 0; i < order; i++) {
      h[inputs][i] = nugget * b[i];
    }
    if (correlation.family() == Kernel.POWER_EXPONENTIAL) {
      for (int pair = 0; pair < process.pairs(); pair++) {
        double squared = process.squaredDistance(pair);
        powerGaps[pair] = squared > 0 ? squared * StrictMath.log(squared) : 0;
      }
      multiply(powerGaps, 1, order, h[inputs + 1]);
    }
  }

  private void multiply(double[] gaps, double factor, int order, double[] out) {
    Arrays.fill(out, 0);
    for (int j = 0, pair = 0; j < order; j++) {
      double sum = out[j];
      double weight = b[j];
      for (int i = j + 1; i < order; i++, pair++) {
        double derivative = slopes[pair] * gaps[pair];
        out[i] += derivative * weight;
        sum += derivative * b[i];
      }
      out[j] = sum * factor;
    }
  }

  /** Adds another sum for the same parameters. */
  public void add(ConditionalTerms other) {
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
  public double bestVariance() {
    return squares / count;
  }

  /** The log likelihood at a process variance, up to a constant. */
  public double logLikelihood(double variance) {
    return -(logVariance + count * StrictMath.log(variance) + squares / variance) / 2;
  }

  public double gradient(int p, double variance) {
    return -(logVarianceGradient[p] + squaresGradient[p] / variance) / 2;
  }

  /** The Fisher information; less what the process variance explains, if that is estimated too. */
  public double information(int p, int q, boolean varianceEstimated) {
    double shared = logVarianceGradient[p] * logVarianceGradient[q] / (2 * count);
    return information[Math.max(p, q)][Math.min(p, q)] - (varianceEstimated ? shared : 0);
  }
}
