package localgp.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.PointColumns;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;

/**
 * Half the squared difference of two rows' residuals, against their distance in lengthscales of the
 * first kernel, beside what the process expects of the same pairs:
 *
 * <pre>
 * (C(a, a) + C(b, b)) / 2 - C(a, b)
 * </pre>
 *
 * where C is the covariance with the noise. So the two agree for a right model, whatever its second
 * kernel, linear terms or uneven noise. A bin spans a factor of 2 in squared distance.
 */
public final class Variogram {
  /** Runs of neighbours in the tree give the short distances, and pairs of runs the long ones. */
  private static final int RUNS = 60;

  private static final int RUN_LENGTH = 12;
  private static final int LEAST_PAIRS = 10;
  private static final int EXPONENTS = Double.MAX_EXPONENT - Double.MIN_EXPONENT + 3;

  /** Means over the pairs in a range of distances. */
  public record Bin(double distance, long pairs, double empirical, double fitted) {}

  private final Covariance covariance;
  private final PointColumns columns;
  private final double variance;
  private final double[][] points;
  private final double[] residuals;
  private final double[] noise;

  private final long[] pairs = new long[EXPONENTS];
  private final double[] distances = new double[EXPONENTS];
  private final double[] empirical = new double[EXPONENTS];
  private final double[] fitted = new double[EXPONENTS];

  private Variogram(Design design, ProcessModel process, int[] rows) {
    Embedding embedding = new Embedding(process);
    covariance = embedding.covariance();
    variance = process.values().get(Parameter.VARIANCE);
    points = new double[rows.length][covariance.width()];
    residuals = new double[rows.length];
    double[] point = new double[design.inputs()];
    for (int i = 0; i < rows.length; i++) {
      design.copyRow(rows[i], point);
      residuals[i] =
          Observations.value(design, process.warp(), rows[i])
              - embedding.apply(rows[i], point, points[i]);
    }
    columns = new PointColumns(covariance, rows.length);
    IntStream.range(0, rows.length).forEach(i -> columns.set(i, points[i]));
    noise = NoiseMap.variances(design, process, rows);
  }

  /** Of a sample of the points, one row each, by ascending distance. */
  public static List<Bin> of(DesignIndex index) {
    int count = index.points();
    int[] rows =
        IntStream.range(0, Math.min(count, RUNS * RUN_LENGTH))
            .map(
                i ->
                    count <= RUNS * RUN_LENGTH
                        ? i
                        : (int) ((long) count * (i / RUN_LENGTH) / RUNS) + i % RUN_LENGTH)
            .map(index::row)
            .filter(KeptRows.test(index.process()))
            .toArray();
    Variogram sums = new Variogram(index.design(), index.process(), rows);
    IntStream.range(1, rows.length).forEach(sums::addPairsWithEarlier);
    return sums.bins();
  }

  private void addPairsWithEarlier(int a) {
    double[] expected = new double[points.length];
    columns.fill(points[a], expected, 0, a);
    Arrays.setAll(expected, b -> (columns.variance(a) + columns.variance(b)) / 2 - expected[b]);
    double[] squared = squaredDistances(a, 0, covariance.axes());
    for (int b = 0; b < a; b++) {
      int bin = Math.getExponent(squared[b]) - Double.MIN_EXPONENT + 1;
      double gap = residuals[a] - residuals[b];
      pairs[bin]++;
      distances[bin] += Math.sqrt(squared[b]);
      empirical[bin] += gap * gap / 2;
      fitted[bin] += variance * expected[b] + (noise[a] + noise[b]) / 2;
    }
  }

  /** From a point to each earlier one, on a range of the axes. */
  private double[] squaredDistances(int a, int from, int to) {
    double[] squared = new double[a];
    for (int b = 0; b < a; b++) {
      for (int axis = from; axis < to; axis++) {
        double gap = points[a][axis] - points[b][axis];
        squared[b] += gap * gap;
      }
    }
    return squared;
  }

  /** The first holds the pairs at no distance, which have no place on a logarithmic axis. */
  private List<Bin> bins() {
    List<Bin> bins = new ArrayList<>();
    for (int bin = 1; bin < EXPONENTS; bin++) {
      long count = pairs[bin];
      if (count >= LEAST_PAIRS) {
        bins.add(
            new Bin(distances[bin] / count, count, empirical[bin] / count, fitted[bin] / count));
      }
    }
    return bins;
  }
}
