package localgp.internal.summary;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import localgp.internal.model.PointNoise;
import localgp.internal.model.ProcessModel;

/**
 * The standard deviation of the training rows' noise, learned and known, after any transform.
 *
 * @param axes the bins of each input that it is drawn over
 * @param deviations the root mean square in each cell, the first axis fastest; NaN if it is empty
 */
public record NoiseMap(List<Bins> axes, List<Double> deviations) {
  private static final int MOST_BINS = 32;
  private static final double ROWS_PER_CELL = 4;

  /** Over two inputs, one, or none for a single cell. */
  public static NoiseMap of(Design design, ProcessModel process, List<Integer> inputs) {
    int[] rows = KeptRows.sample(design, process);
    double cells = rows.length / ROWS_PER_CELL;
    int count =
        (int) Math.max(2, Math.min(MOST_BINS, inputs.size() > 1 ? Math.sqrt(cells) : cells));
    List<Bins> axes =
        inputs.stream()
            .map(
                input ->
                    Arrays.stream(rows).mapToDouble(row -> design.column(input)[row]).toArray())
            .map(values -> Bins.over(values, count))
            .toList();
    double[] sums = new double[axes.stream().mapToInt(Bins::count).reduce(1, (a, b) -> a * b)];
    int[] counts = new int[sums.length];
    double[] variances = variances(design, process, rows);
    for (int i = 0; i < rows.length; i++) {
      int cell = 0;
      for (int axis = axes.size() - 1; axis >= 0; axis--) {
        Bins bins = axes.get(axis);
        cell = cell * bins.count() + bins.of(design.column(inputs.get(axis))[rows[i]]);
      }
      sums[cell] += variances[i];
      counts[cell]++;
    }
    return new NoiseMap(
        axes,
        IntStream.range(0, sums.length).mapToObj(at -> Math.sqrt(sums[at] / counts[at])).toList());
  }

  static double[] variances(Design design, ProcessModel process, int[] rows) {
    double variance = process.values().get(Parameter.VARIANCE);
    PointNoise noise = new PointNoise(process);
    double[] point = new double[design.inputs()];
    double[] variances = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      design.copyRow(rows[i], point);
      variances[i] =
          variance * noise.at(point) + Observations.errorVariance(design, process.warp(), rows[i]);
    }
    return variances;
  }
}
