package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.distribution.Warp;
import localgp.internal.fit.choose.Methods;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Status;
import localgp.settings.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The patches of a new fit: graded cells, a stopping rule, and saved fields. */
class TailoredPatchesTest {
  private static final double LENGTH = 0.08;
  private static final double NUGGET = 1e-3;
  private static final ProcessModel PROCESS =
      Assembled.isotropic(Kernel.MATERN32, 2, 2, LENGTH, NUGGET);

  /** A square with a round gap. */
  private static final double[][] POINTS =
      Arrays.stream(Models.uniform(new Random(1), 1_800, 2))
          .filter(x -> Math.hypot(x[0] - 0.5, x[1] - 0.5) > 0.15)
          .toArray(double[][]::new);

  private static final DenseProcess FULL =
      new DenseProcess(DenseProcess.isotropic(Kernel.MATERN32, LENGTH), POINTS, row -> NUGGET);
  private static final double[] EVEN = FULL.draw(new Random(2));

  /** The same draw, whose size grows from west to east. */
  private static final Design UNEVEN =
      Design.ofRows(
          POINTS,
          IntStream.range(0, POINTS.length)
              .mapToDouble(row -> size(POINTS[row][0]) * EVEN[row])
              .toArray());

  private static double size(double east) {
    return Math.exp(3 * (east - 0.5));
  }

  private static Emulator model(
      Design design, ProcessModel process, boolean adapted, double reach, String options) {
    Calibration unit =
        new Calibration(true, List.of(1.0), List.of(1.0), Double.POSITIVE_INFINITY, reach);
    return new Methods(
            new DesignIndex(design, process),
            Parameters.of(design, process, List.of()),
            Models.settings("method=patch " + options))
        .patches(160, adapted, unit);
  }

  private static List<String> described(Predictions predictions) {
    return IntStream.range(0, predictions.count())
        .mapToObj(i -> predictions.at(i).mean() + " " + predictions.at(i).variance())
        .toList();
  }

  @Test
  void aPatchTakesFewRowsAndStillComesCloseToTheFullProcess() {
    Emulator model = model(Design.ofRows(POINTS, EVEN), PROCESS, false, 9, "");
    double[] whitened = FULL.whiten(EVEN);
    double[] flat = new Random(3).doubles(2 * 200, -0.1, 1.1).toArray();
    Predictor predictor = model.newPredictor();
    predictor.diagnose(true);
    Predictions ours = predictor.predict(flat, 200);

    double[] ratios = new double[200];
    double excess = 0;
    double rows = 0;
    for (int i = 0; i < 200; i++) {
      double[] best = FULL.predict(whitened, Arrays.copyOfRange(flat, 2 * i, 2 * i + 2));
      ratios[i] = (ours.unitVariance(i) - NUGGET) / best[1];
      excess += Math.pow(ours.centre(i) - best[0], 2) / best[1] / 200;
      rows += ours.diagnostics(i).orElseThrow().rows().size() / 200.0;
    }
    // In a wide band, a patch may lack a row that lies just beside the location.
    Arrays.sort(ratios);
    assertThat(ratios[0]).isGreaterThan(1 - 1e-9);
    assertThat(ratios[195]).isLessThan(1.15);
    assertThat(ratios[199]).isLessThan(2);
    assertThat(excess).isLessThan(0.01);
    assertThat(rows).isLessThan(64);
  }

  @Test
  void theLocalVarianceFollowsTheTrueOneWithoutSteps() {
    int count = 2_000;
    double[] flat = new double[2 * count];
    Arrays.setAll(flat, i -> i % 2 == 0 ? 0.1 + 0.4 * i / count : 0.15);
    Predictions line = model(UNEVEN, PROCESS, false, 9, "").newPredictor().predict(flat, count);

    // In the quiet west, the share that leans on the global variance outweighs the field.
    double[] logs = new double[count];
    Arrays.setAll(logs, i -> Math.log(line.processVariance(i, true)));
    for (int i = count / 2; i < count; i++) {
      assertThat(logs[i]).isCloseTo(2 * Math.log(size(flat[2 * i])), within(0.7));
      assertThat(logs[i]).isCloseTo(logs[i - 1], within(0.02));
    }
    assertThat(logs[count - 1] - logs[0]).isGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPredictionHasTheSameBitsInAnyCompanyAndAfterSaving(boolean adapted) {
    Emulator model = model(UNEVEN, PROCESS, adapted, 9, "");
    double[][] locations = Models.uniform(new Random(4), 400, 2);
    Parameters loaded = Parameters.load(model.parameters().save(), 2);
    Emulator opened = new Emulator(new DesignIndex(UNEVEN, PROCESS), loaded, model.settings());

    assertThat(loaded.patches()).isEqualTo(model.parameters().patches());
    assertThat(
            Arrays.stream(locations)
                .parallel()
                .flatMap(x -> described(Assembled.predict(opened, x)).stream())
                .toList())
        .isEqualTo(described(Assembled.predict(model, locations)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NONE", "LOG"})
  void theMeanAloneHasTheSameBitsAndTheSameStatus(Transform transform) {
    ProcessModel process = PROCESS.with(Warp.NONE.with(transform));
    Design positive = UNEVEN.withResponse(Arrays.stream(EVEN).map(Math::exp).toArray());
    double[][] locations = Models.uniform(new Random(5), 3_000, 2);
    locations[7][0] = Double.NaN;
    Predictions full = Assembled.predict(model(positive, process, true, 0.1, ""), locations);
    Predictions alone =
        Assembled.predict(model(positive, process, true, 0.1, "mean-only=true"), locations);

    for (int i = 0; i < locations.length; i++) {
      assertThat(alone.at(i).mean() + " " + alone.status(i))
          .isEqualTo(full.at(i).mean() + " " + full.status(i));
    }
    assertThat(IntStream.range(0, locations.length).mapToObj(full::status))
        .contains(Status.OK, Status.EXTRAPOLATED, Status.MISSING_INPUT);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGradientOfALogModelFollowsTheWeightsAndTheField(boolean adapted) {
    Design positive =
        UNEVEN.withResponse(Arrays.stream(UNEVEN.response()).map(Math::exp).toArray());
    Emulator model =
        model(positive, PROCESS.with(Warp.NONE.with(Transform.LOG)), adapted, 9, "gradient=true");

    for (double[] x : Models.uniform(new Random(6), 60, 2)) {
      Predictions at =
          Assembled.predict(
              model, x, new double[] {x[0] - 1e-7, x[1]}, new double[] {x[0] + 1e-7, x[1]});
      double difference = (at.at(2).mean() - at.at(1).mean()) / 2e-7;
      assertThat(at.gradient(0)[0])
          .isCloseTo(difference, within(1e-4 * (1 + Math.abs(difference))));
    }
  }

  @Test
  void aLeftOutRowDoesWithoutTheNodeThatItInflated() {
    double[] spiked = EVEN.clone();
    int[] rows = IntStream.range(0, 20).toArray();
    Arrays.stream(rows).forEach(row -> spiked[row] += 1);
    Emulator model = model(Design.ofRows(POINTS, spiked), PROCESS, false, 9, "");
    Predictions blind = model.newPredictor().predictLeavingOut(rows);
    Predictions seeing = Assembled.predict(model, Arrays.copyOf(POINTS, rows.length));

    assertThat(Arrays.stream(rows).mapToDouble(i -> Math.log(blind.processVariance(i, true))).sum())
        .isLessThan(
            Arrays.stream(rows).mapToDouble(i -> Math.log(seeing.processVariance(i, true))).sum()
                - 2);
  }
}
