package localgp.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.internal.fit.Fitter;
import localgp.internal.kernel.Covariance;
import localgp.internal.model.Design;
import localgp.internal.patch.Cells;
import localgp.internal.patch.PatchBuilder;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;

/** Prints, as CSV, the work that a cell of a map cannot avoid, on average over the rows' extent. */
public final class PatchWork {
  private static final int LOCATIONS = 5_000;

  /** The root, the exponential and the weight of one correlation. */
  private static final int KERNEL_OPERATIONS = 18;

  private PatchWork() {}

  /** Takes CSV with the columns lon, lat and the response. */
  public static void main(String[] arguments) throws IOException {
    double[][] rows = BulkPrediction.read(arguments[0]);
    Design design =
        Design.ofRows(
                BulkPrediction.inputs(rows),
                Arrays.stream(rows).mapToDouble(row -> row[2]).toArray())
            .named(List.of("lon", "lat"));
    Emulator model = Fitter.fit(design, Settings.defaults());
    int[] sizes = sizesOfShares(model);
    Covariance covariance = model.index().space().covariance();
    double perRow = KERNEL_OPERATIONS * covariance.kernels() + 2.0 * covariance.width() + 1;
    System.out.println("patches,rows,mean_operations,variance_operations");
    System.out.printf(
        "%s,%s,%s,%s%n",
        (double) sizes.length / LOCATIONS,
        Arrays.stream(sizes).average().orElseThrow(),
        perRow * Arrays.stream(sizes).sum() / LOCATIONS,
        Arrays.stream(sizes).mapToDouble(size -> size * (size + 3) / 2.0).sum() / LOCATIONS);
  }

  /** The rows of each patch that some random locations blend. */
  private static int[] sizesOfShares(Emulator model) {
    DesignIndex index = model.index();
    Cells cells = model.cells().orElseThrow();
    PatchBuilder builder =
        index.patchBuilder(cells, Objects.requireNonNull(model.parameters().patches()), null);
    DoubleSummaryStatistics east = Arrays.stream(model.design().column(0)).summaryStatistics();
    DoubleSummaryStatistics north = Arrays.stream(model.design().column(1)).summaryStatistics();
    Random random = new Random(1);
    Map<Integer, Integer> known = new HashMap<>();
    IntStream.Builder sizes = IntStream.builder();
    for (int i = 0; i < LOCATIONS; i++) {
      double[] location = {
        random.nextDouble(east.getMin(), east.getMax()),
        random.nextDouble(north.getMin(), north.getMax())
      };
      cells
          .blender()
          .blend(
              model.embed(location),
              0,
              (cell, weight) ->
                  sizes.add(
                      known.computeIfAbsent(cell, key -> builder.build(key).positions().length)));
    }
    return sizes.build().toArray();
  }
}
