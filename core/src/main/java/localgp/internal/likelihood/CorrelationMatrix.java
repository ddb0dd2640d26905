package localgp.internal.likelihood;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import localgp.internal.kernel.Correlation;

/**
 * The correlation matrix of a few points, as a function of one multiplier on theta per group of
 * inputs: either one group of all inputs, or one group each. Pairs are packed as in {@link
 * Cholesky}.
 */
public final class CorrelationMatrix {
  private final Cholesky cholesky;
  private final double[][] columns;
  private final double[][] squaredGaps;
  private final double[] weights;
  private final double[] squaredDistances;
  private final double[] correlations;
  private int order;

  public CorrelationMatrix(int capacity, int inputs, int groups) {
    cholesky = new Cholesky(capacity);
    columns = new double[inputs][capacity];
    squaredGaps = new double[groups][Cholesky.pairs(capacity)];
    weights = new double[groups];
    squaredDistances = new double[Cholesky.pairs(capacity)];
    correlations = new double[Cholesky.pairs(capacity)];
  }

  public void setPoint(int index, double[] point) {
    for (int input = 0; input < columns.length; input++) {
      columns[input][index] = point[input];
    }
  }

  /** Takes the first {@code order} points that were set. */
  public void usePoints(int order) {
    this.order = order;
    for (double[] gaps : squaredGaps) {
      Arrays.fill(gaps, 0, pairs(), 0);
    }
    for (int input = 0; input < columns.length; input++) {
      double[] column = columns[input];
      double[] gaps = squaredGaps[input % squaredGaps.length];
      for (int j = 0, at = 0; j < order; j++) {
        for (int i = j + 1; i < order; i++) {
          double gap = column[i] - column[j];
          gaps[at++] += gap * gap;
        }
      }
    }
  }

  /** Each pair's correlation, with each group's squared gaps times its precision. It is reused. */
  public double[] correlate(Correlation correlation, double[] precisions) {
    for (int group = 0; group < weights.length; group++) {
      weights[group] = -precisions[group];
    }
    Arrays.fill(squaredDistances, 0, pairs(), 0);
    LOOPS.subtractProducts(squaredGaps, weights, weights.length, squaredDistances, 0, pairs());
    System.arraycopy(squaredDistances, 0, correlations, 0, pairs());
    correlation.apply(correlations, 0, pairs());
    return correlations;
  }

  public int pairs() {
    return Cholesky.pairs(order);
  }

  public Cholesky cholesky() {
    return cholesky;
  }

  public double[] squaredGaps(int group) {
    return squaredGaps[group];
  }

  /** Writes each pair's derivative of the correlation with respect to r^2. */
  public void slopes(Correlation correlation, double[] out) {
    for (int pair = 0, pairs = pairs(); pair < pairs; pair++) {
      out[pair] = correlation.slope(squaredDistances[pair], correlations[pair]);
    }
  }

  public double squaredDistance(int pair) {
    return squaredDistances[pair];
  }
}
