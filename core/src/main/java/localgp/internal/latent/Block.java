package localgp.internal.latent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.PointColumns;
import localgp.internal.likelihood.Cholesky;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.PointNoise;
import localgp.internal.model.ProcessModel;

/**
 * Expectation propagation among a few points, with all their rows revised at once in each sweep.
 * For one thread.
 *
 * <p>Let A be the points' covariance plus the noise D of their pooled stand-ins y. Without point i,
 * the process there has the mean y_i - (A^-1 y)_i / c_i and the variance 1 / c_i - D_i, where c_i
 * is the diagonal of A^-1 (Rasmussen and Williams, 2006, section 5.4.2).
 */
final class Block {
  private static final int MOST_SWEEPS = 30;

  /** Sweeps end once no mean moves by this share of its deviation. */
  private static final double SETTLED = 0.01;

  private final Design design;
  private final ProcessModel process;
  private final Embedding embedding;
  private final PointNoise noise;
  private final double variance;
  private Cholesky cholesky = new Cholesky(0);
  private int capacity;

  // By point, and by pair of them.
  private final List<List<Reading>> readings = new ArrayList<>();
  private double[] priors = {};
  private double[] packed = {};

  Block(Design design, ProcessModel process) {
    this.design = design;
    this.process = process;
    embedding = new Embedding(process);
    noise = new PointNoise(process);
    variance = process.values().get(Parameter.VARIANCE);
  }

  /** Takes the rows of each point, and gives the sink those of the first {@code own} points. */
  void solve(List<int[]> rows, int own, Consumer<Reading> sink) {
    begin(rows);
    int sweeps = 0;
    while (sweeps < MOST_SWEEPS && sweep(own) > SETTLED) {
      sweeps++;
    }
    readings.subList(0, own).forEach(ofPoint -> ofPoint.forEach(sink));
  }

  private void begin(List<int[]> rows) {
    int count = rows.size();
    if (count > capacity) {
      capacity = count;
      cholesky = new Cholesky(count);
    }
    PointColumns points = new PointColumns(embedding.covariance(), count);
    double[] point = new double[design.inputs()];
    double[] axes = new double[embedding.covariance().width()];
    priors = new double[count];
    readings.clear();
    for (int[] ofPoint : rows) {
      design.copyRow(ofPoint[0], point);
      double mean = embedding.apply(ofPoint[0], point, axes);
      double offset = process.warp().offset(point);
      double ownNoise = variance * Math.max(Parameter.NUGGET.low(), noise.at(point));
      int at = readings.size();
      points.set(at, axes);
      priors[at] = variance * points.variance(at);
      readings.add(
          Arrays.stream(ofPoint)
              .mapToObj(row -> new Reading(design, row, process.warp(), mean, offset, ownNoise))
              .toList());
      readings.get(at).forEach(reading -> reading.revise(0, priors[at]));
    }
    packed = new double[Cholesky.pairs(count)];
    double[] column = new double[count];
    for (int j = 0, at = 0; j < count; j++) {
      points.get(j, axes);
      points.fill(axes, column, j, count);
      for (int i = j + 1; i < count; i++) {
        packed[at++] = variance * column[i];
      }
    }
  }

  /** Returns the largest move among the first {@code own} points, or 0 if A is singular. */
  private double sweep(int own) {
    int count = priors.length;
    double[] precisions = new double[count];
    double[] pooled = new double[count];
    double[] diagonal = new double[count];
    for (int i = 0; i < count; i++) {
      for (Reading reading : readings.get(i)) {
        precisions[i] += reading.precision();
        pooled[i] += reading.precision() * reading.departure();
      }
      pooled[i] /= precisions[i];
      diagonal[i] = priors[i] + 1 / precisions[i];
    }
    if (!cholesky.factor(count, diagonal, packed)) {
      return 0;
    }
    double[] solved = pooled.clone();
    cholesky.solveLower(solved);
    cholesky.solveUpper(solved);
    cholesky.invertDiagonal(diagonal);
    double most = 0;
    for (int i = 0; i < count; i++) {
      double mean = pooled[i] - solved[i] / diagonal[i];
      double spread =
          Math.max(1 / diagonal[i] - 1 / precisions[i], Parameter.NUGGET.low() * priors[i]);
      for (Reading reading : readings.get(i)) {
        // The point's other rows are among the others too.
        double rest = precisions[i] - reading.precision();
        double pull =
            rest * (pooled[i] - mean) + reading.precision() * (pooled[i] - reading.departure());
        double left = spread / (1 + spread * rest);
        double moved = reading.revise(rest > 0 ? mean + left * pull : mean, left);
        most = i < own ? Math.max(most, moved) : most;
      }
    }
    return most;
  }
}
