package localgp;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * The textbook's expectation propagation on all the rows at once: one row at a time, with a full
 * covariance matrix, and with moments from a plain sum over a grid.
 */
final class DenseLatent {
  private final DenseProcess process;
  private final double[] whitened;

  /**
   * {@code likelihood} gives for a row the probability of its response as a function of the
   * process.
   */
  DenseLatent(
      ToDoubleBiFunction<double[], double[]> covariance,
      double[][] x,
      IntFunction<DoubleUnaryOperator> likelihood) {
    int n = x.length;
    double[][] sigma = new double[n][n];
    IntStream.range(0, n)
        .forEach(i -> Arrays.setAll(sigma[i], j -> covariance.applyAsDouble(x[i], x[j])));
    double[] mean = new double[n];
    double[] precision = new double[n];
    double[] weighted = new double[n];
    for (int step = 0; step < 4 * n; step++) {
      int i = step % n;
      double variance = 1 / (1 / sigma[i][i] - precision[i]);
      double centre = variance * (mean[i] / sigma[i][i] - weighted[i]);
      DoubleUnaryOperator own = likelihood.apply(i);
      double mass = average(centre, variance, own);
      double first = average(centre, variance, z -> z * own.applyAsDouble(z)) / mass;
      double second =
          average(centre, variance, z -> (z - first) * (z - first) * own.applyAsDouble(z)) / mass;
      double more = Math.max(1e-9, 1 / second - 1 / variance) - precision[i];
      double pulled = first / second - centre / variance - weighted[i];
      precision[i] += more;
      weighted[i] += pulled;
      double[] column = sigma[i].clone();
      double move = (pulled - more * mean[i]) / (1 + more * column[i]);
      for (int a = 0; a < n; a++) {
        mean[a] += move * column[a];
        double share = more / (1 + more * column[i]) * column[a];
        for (int b = 0; b < n; b++) {
          sigma[a][b] -= share * column[b];
        }
      }
    }
    process = new DenseProcess(covariance, x, row -> 1 / precision[row]);
    whitened =
        process.whiten(
            IntStream.range(0, n).mapToDouble(row -> weighted[row] / precision[row]).toArray());
  }

  static double average(double centre, double variance, DoubleUnaryOperator function) {
    double sum = 0;
    for (int k = -140; k <= 140; k++) {
      sum +=
          Math.exp(-k * k / 800.0) * function.applyAsDouble(centre + Math.sqrt(variance) * k / 20);
    }
    return sum / (20 * Math.sqrt(2 * Math.PI));
  }

  /** The posterior mean of a function of the process at a place. */
  double expected(double[] at, DoubleUnaryOperator function) {
    double[] posterior = process.predict(whitened, at);
    return average(posterior[0], posterior[1], function);
  }
}
