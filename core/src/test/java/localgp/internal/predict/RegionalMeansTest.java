package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.DenseProcess;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The draws' 95% intervals for the means of regions, on exact draws of a dense process. */
class RegionalMeansTest {
  private static final int ROWS = 600;
  private static final int SIDE = 24;
  private static final int FIELDS = 1_200;

  /** Squares with so many cells along a side. The largest is the whole map, of 25 patches. */
  private static final int[] SQUARES = {2, 6, 12, 24};

  private static double[][] grid() {
    return IntStream.range(0, SIDE * SIDE)
        .mapToObj(
            cell ->
                new double[] {(cell % SIDE + 0.5) / SIDE, (Math.floorDiv(cell, SIDE) + 0.5) / SIDE})
        .toArray(double[][]::new);
  }

  /** The mean over the square about the middle of the map, where the first cuts cross. */
  private static double mean(int side, IntToDoubleFunction byCell) {
    int corner = (SIDE - side) / 2;
    return IntStream.range(0, side * side)
        .mapToDouble(at -> byCell.applyAsDouble((corner + at / side) * SIDE + corner + at % side))
        .average()
        .orElseThrow();
  }

  /**
   * Without adaptation the draws' deviations from the prediction do not depend on the responses. So
   * one set of them serves all the fields, which are predicted together as responses of one kernel.
   */
  @ParameterizedTest
  @CsvSource({
    "EXPONENTIAL, 0.5, 1e-6, 0, method=patch",
    "EXPONENTIAL, 0.02, 0.1, 0, method=patch",
    "MATERN32, 0.2, 0.05, 0.25, method=patch",
    "MATERN52, 0.3, 1e-6, 0, method=patch",
    "EXPONENTIAL, 0.2, 0.01, 0.25, size=30"
  })
  void intervalsCoverTheTrueMeans(
      Kernel kernel, double lengthscale, double nugget, double gap, String method) {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(2).toArray())
            .filter(x -> DenseProcess.distance(x, new double[] {0.5, 0.5}) > gap)
            .limit(ROWS)
            .toArray(double[][]::new);
    double[][] cells = grid();
    DenseProcess truth =
        new DenseProcess(
            DenseProcess.isotropic(kernel, lengthscale),
            Stream.concat(Arrays.stream(rows), Arrays.stream(cells)).toArray(double[][]::new),
            row -> row < ROWS ? nugget : 1e-12);
    ProcessModel process = Assembled.isotropic(kernel, 2, 2, lengthscale, nugget);
    Design zeros = Design.ofRows(rows, new double[ROWS]);
    Emulator model =
        Assembled.model(
            zeros, process, 60, false, Calibration.none(false), method + " latent=true draws=1000");
    double[][] deviations = Assembled.draws(model, cells);

    List<double[]> fields = Stream.generate(() -> truth.draw(random)).limit(FIELDS).toList();
    List<Emulator> each =
        fields.stream()
            .map(
                field ->
                    model.forResponse(
                        model
                            .index()
                            .forResponse(zeros.withResponse(Arrays.copyOf(field, ROWS)), process),
                        model.parameters()))
            .toList();
    List<Predictions> predicted =
        new Emulators(each)
            .newPredictors(false)
            .predict(Arrays.stream(cells).flatMapToDouble(Arrays::stream).toArray(), cells.length);

    for (int side : SQUARES) {
      double[] spread =
          IntStream.range(0, 1000)
              .mapToDouble(draw -> mean(side, cell -> deviations[cell][draw]))
              .toArray();
      double low = StatUtils.percentile(spread, 2.5);
      double high = StatUtils.percentile(spread, 97.5);
      long covered =
          IntStream.range(0, FIELDS)
              .mapToDouble(
                  at ->
                      mean(
                          side,
                          cell -> fields.get(at)[ROWS + cell] - predicted.get(at).centre(cell)))
              .filter(error -> low <= error && error <= high)
              .count();

      assertThat((double) covered / FIELDS).as("%d cells a side", side).isBetween(0.92, 0.98);
    }
  }
}
