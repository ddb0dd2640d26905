package localgp.internal.fit.responses;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.Repeats;
import localgp.settings.Mean;

/**
 * One response that stands for several: a weighted sum of them, each standardised. Its covariance
 * is a mean of theirs, and an input that matters to any of them matters to it.
 */
final class ResponseBlend {
  private static final double GOLDEN = 0.6180339887498949;

  /** A response is left out of the sum if fewer rows than this, and than half, would be left. */
  private static final int ENOUGH_ROWS = 20_000;

  private ResponseBlend() {}

  /**
   * Of designs whose responses are already transformed, and NaN where they are not to be trusted.
   * It is on the rows of the fullest one that the others have too.
   */
  static Design of(List<Design> designs, List<double[]> responses, Mean mean) {
    int fullest =
        IntStream.range(0, designs.size())
            .boxed()
            .max(Comparator.comparingInt(at -> designs.get(at).rows()))
            .orElseThrow();
    Design base = designs.get(fullest);
    int least = Math.min(ENOUGH_ROWS, (base.rows() + 1) / 2);
    double[] sum = new double[base.rows()];
    double squares = 0;
    double variances = 0;
    for (int turn = 0; turn < designs.size(); turn++) {
      int at = (fullest + turn) % designs.size();
      double[] values = onRowsOf(base, designs.get(at), responses.get(at));
      int[] common =
          IntStream.range(0, sum.length)
              .filter(row -> Double.isFinite(sum[row] + values[row]))
              .toArray();
      if (turn > 0 && common.length < least) {
        continue;
      }
      Moments moments = Moments.of(Arrays.stream(common).mapToDouble(row -> values[row]).toArray());
      double agreement =
          Arrays.stream(common)
              .mapToDouble(row -> sum[row] * moments.standardise(values[row]))
              .sum();
      // Unequal weights, signed to agree, keep responses such as a + b and a - b from cancelling.
      double weight = (1 + turn * GOLDEN % 1) * (agreement < 0 ? -1 : 1);
      double centre = mean == Mean.ZERO ? 0 : moments.mean();
      Arrays.setAll(sum, row -> sum[row] + weight * (values[row] - centre) / moments.unit());
      squares += weight * weight;
      variances += weight * weight * moments.variance();
    }
    // A given process variance is in the responses' own units.
    double scale = Math.sqrt(variances) / squares;
    int[] rows = IntStream.range(0, sum.length).filter(row -> Double.isFinite(sum[row])).toArray();
    return base.select(rows)
        .withResponse(Arrays.stream(rows).mapToDouble(row -> scale * sum[row]).toArray());
  }

  static double[][] columns(Design design) {
    return IntStream.range(0, design.inputs()).mapToObj(design::column).toArray(double[][]::new);
  }

  /** The values at the base's rows, or NaN. The k-th repeat of a point goes with the k-th. */
  private static double[] onRowsOf(Design base, Design design, double[] values) {
    if (Arrays.deepEquals(columns(base), columns(design))) {
      return values;
    }
    int[] first =
        Repeats.firstRows(
            IntStream.range(0, base.inputs())
                .mapToObj(
                    input ->
                        DoubleStream.concat(
                                Arrays.stream(base.column(input)),
                                Arrays.stream(design.column(input)))
                            .toArray())
                .toArray(double[][]::new));
    int[] unused = new int[first.length];
    int[] following = new int[design.rows()];
    Arrays.fill(unused, -1);
    for (int row = design.rows() - 1; row >= 0; row--) {
      following[row] = unused[first[base.rows() + row]];
      unused[first[base.rows() + row]] = row;
    }
    double[] found = new double[base.rows()];
    for (int row = 0; row < found.length; row++) {
      int match = unused[first[row]];
      found[row] = match < 0 ? Double.NaN : values[match];
      unused[first[row]] = match < 0 ? match : following[match];
    }
    return found;
  }
}
