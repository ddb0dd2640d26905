package localgp.internal.search;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import localgp.internal.kernel.PointColumns;

/**
 * Proposition 1 for many targets at once. With one residual covariance c_p per target p, and that
 * target's variance V_p so far, a candidate u lowers the sum of relative variances by
 *
 * <pre>
 * R(u) = (sum over p of c_p(u)^2 / V_p) / v(u)
 * </pre>
 *
 * The recurrence is that of {@link VarianceReduction}. For one thread.
 */
public final class SummedReduction {
  /** Aligns the vector loads and spares them tails, as in {@link VarianceReduction}. */
  private static final int FIRST = 6;

  private static final int PADDING = 8;

  private final SearchSpace space;
  private final PointColumns points;
  private final double[][] columns;
  private final double[][] covariances;
  private final double[] targetVariances;
  private final double[] whitened;
  private final double[] weights;
  private final double[] point;
  private final double[] factorRow;
  private double[] variance = new double[0];
  private double[] sums = new double[0];

  private int end;

  /** For sub-designs of up to {@code size} rows, and an even number of targets. */
  public SummedReduction(SearchSpace space, int size, int targets) {
    this.space = space;
    points = new PointColumns(space.covariance(), 0);
    columns = new double[size][0];
    covariances = new double[targets][0];
    targetVariances = new double[targets];
    whitened = new double[targets];
    weights = new double[targets];
    point = new double[space.covariance().width()];
    factorRow = new double[size];
  }

  /**
   * Chooses a sub-design. The first {@code starting} candidates are taken without a search, the one
   * with the most residual variance first, which keeps the factor stable.
   *
   * @param leastGain the paper's stopping rule: the m-th row must lower the targets' variances by 1
   *     / m of this share on average. Gains fall about as a power of m, so all further rows would
   *     together gain about this much.
   * @return the chosen positions, in the order chosen
   */
  public int[] select(int[] candidates, int starting, double[][] targets, double leastGain) {

    begin(candidates, targets);
    int[] chosen = new int[Math.min(columns.length, candidates.length)];
    int size = 0;
    while (size < chosen.length) {
      int slot = size < starting ? mostUncertain(starting) : -1;
      slot = slot < 0 ? best(candidates.length, leastGain * targets.length / (size + 1)) : slot;
      if (slot < 0) {
        break;
      }
      chosen[size] = candidates[slot];
      take(FIRST + slot, size++);
    }
    return Arrays.copyOf(chosen, size);
  }

  private void begin(int[] candidates, double[][] targets) {
    end = FIRST + ((candidates.length + PADDING - 1) & -PADDING);
    if (variance.length < end) {
      int length = end + end / 4;
      points.resize(length);
      Arrays.setAll(columns, j -> new double[length]);
      Arrays.setAll(covariances, p -> new double[length]);
      variance = new double[length];
      sums = new double[length];
    }
    Arrays.fill(variance, 0, end, Double.NEGATIVE_INFINITY);
    for (int slot = 0; slot < candidates.length; slot++) {
      space.copyPoint(candidates[slot], point);
      points.set(FIRST + slot, point);
      variance[FIRST + slot] = space.covariance().variance(point) + space.noise(candidates[slot]);
    }
    for (int p = 0; p < targets.length; p++) {
      points.fill(targets[p], covariances[p], FIRST, end);
      targetVariances[p] = space.covariance().variance(targets[p]);
      whitened[p] = 0;
    }
    conditionTargets(points.column(0));
  }

  private int mostUncertain(int count) {
    int best = -1;
    double most = VarianceReduction.LEAST_VARIANCE;
    for (int slot = 0; slot < count; slot++) {
      if (variance[FIRST + slot] > most) {
        best = slot;
        most = variance[FIRST + slot] * (1 + VarianceReduction.TIE);
      }
    }
    return best;
  }

  /** The slot with the largest R, the first of a tie; or -1 if none reduces enough. */
  private int best(int count, double leastSum) {
    int best = -1;
    double most = leastSum;
    for (int u = FIRST; u < FIRST + count; u++) {
      if (variance[u] > VarianceReduction.LEAST_VARIANCE && sums[u] > most * variance[u]) {
        best = u - FIRST;
        most = sums[u] / variance[u] * (1 + VarianceReduction.TIE);
      }
    }
    return best;
  }

  private void take(int at, int stage) {
    double inverse = 1 / Math.sqrt(variance[at]);
    for (int i = 0; i < stage; i++) {
      factorRow[i] = columns[i][at];
    }
    double[] column = columns[stage];
    points.get(at, point);
    points.fill(point, column, FIRST, end);
    LOOPS.subtractProducts(columns, factorRow, stage, column, FIRST, end);
    for (int u = FIRST; u < end; u++) {
      double weight = column[u] * inverse;
      column[u] = weight;
      variance[u] -= weight * weight;
    }
    variance[at] = Double.NEGATIVE_INFINITY;
    for (int p = 0; p < whitened.length; p++) {
      whitened[p] = covariances[p][at] * inverse;
      targetVariances[p] -= whitened[p] * whitened[p];
    }
    conditionTargets(column);
  }

  private void conditionTargets(double[] column) {
    for (int p = 0; p < weights.length; p++) {
      weights[p] = 1 / Math.max(targetVariances[p], VarianceReduction.LEAST_VARIANCE);
    }
    Arrays.fill(sums, FIRST, end, 0);
    LOOPS.conditionTargets(covariances, whitened, weights, column, sums, FIRST, end);
  }
}
