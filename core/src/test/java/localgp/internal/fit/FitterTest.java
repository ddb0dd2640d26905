package localgp.internal.fit;

import static localgp.internal.simd.Simd.LOOPS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.DirectSolve;
import localgp.Models;
import localgp.Pointwise;
import localgp.internal.distribution.Scores;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.settings.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitterTest {
  private static final String QUICK = "size=30 candidates=150";

  @ParameterizedTest
  @CsvSource({"EXPONENTIAL, 0.1", "MATERN32, 0.01", "MATERN52, 0.002", "GAUSSIAN, 0.05"})
  void recoversASimulatedProcess(Kernel kernel, double nugget) {
    List<Double> theta = List.of(0.008, 0.02);
    double[][] points = Models.uniform(new Random(1), 3_600, 2);
    double[] y = draw(new DirectSolve(Models.design(points, x -> 0), kernel, 2, theta, nugget));
    Emulator model =
        Models.fit(Design.ofRows(Arrays.copyOf(points, 2_000), Arrays.copyOf(y, 2_000)), "");

    Parameters fitted = model.parameters();
    assertThat(fitted.kernel()).isEqualTo(kernel);
    assertThat(fitted.nugget() * fitted.processVariance()).isCloseTo(nugget, withinPercentage(30));
    assertThat(fitted.nugget() / nugget).isBetween(0.4, 2.5);
    for (int input = 0; input < 2; input++) {
      assertThat(Math.sqrt(fitted.theta().get(input) / theta.get(input))).isBetween(0.5, 2.0);
    }
    Scores scores = new Scores(0.95);
    Pointwise predictor = new Pointwise(model);
    for (int row = 2_000; row < points.length; row++) {
      predictor.predict(points[row]);
      scores.add(y[row], predictor.distribution());
    }
    assertThat(scores.coverage()).isBetween(0.93, 0.97);
  }

  @Test
  void recoversThePower() {
    double[][] points = Models.uniform(new Random(2), 1_200, 2);
    Design blank = Models.design(points, x -> 0);
    double[] y =
        draw(new DirectSolve(blank, Kernel.POWER_EXPONENTIAL, 1.2, List.of(0.02, 0.02), 0));
    Parameters fitted =
        Fitter.fit(
                Design.ofRows(points, y),
                Models.settings(QUICK + " kernel=power-exponential nugget=0"))
            .parameters();
    assertThat(fitted.power()).isCloseTo(1.2, within(0.15));
  }

  /** An exact draw with unit variance. */
  private static double[] draw(DirectSolve process) {
    int n = process.design().rows();
    double[][] factor = process.matrix(IntStream.range(0, n).toArray());
    Random random = new Random(7);
    double[] y = new double[n];
    for (int j = 0; j < n; j++) {
      double[] pivot = factor[j];
      int column = j;
      pivot[j] = Math.sqrt(pivot[j] - LOOPS.dot(pivot, pivot, j));
      IntStream.range(j + 1, n)
          .parallel()
          .forEach(
              i ->
                  factor[i][column] =
                      (factor[i][column] - LOOPS.dot(factor[i], pivot, column)) / pivot[column]);
      double noise = random.nextGaussian();
      for (int i = j; i < n; i++) {
        y[i] += factor[i][j] * noise;
      }
    }
    return y;
  }

  @Test
  void unitsAndOriginsChangeNoPrediction() {
    // A grid, whose ties would be the first thing that rounding changes.
    double[][] grid = new double[900][];
    Arrays.setAll(grid, i -> new double[] {i % 30 * 0.03, (i - i % 30) * 0.001});
    Design design = noisy(grid);
    double[][] moved = Arrays.stream(grid).map(FitterTest::inOtherUnits).toArray(double[][]::new);
    Pointwise original = new Pointwise(Models.fit(design, QUICK));
    Pointwise other = new Pointwise(Models.fit(Design.ofRows(moved, design.response()), QUICK));

    for (double[] x : Models.uniform(new Random(3), 50, 2)) {
      original.predict(x);
      other.predict(inOtherUnits(x));
      assertThat(other.mean()).isCloseTo(original.mean(), within(1e-6));
      assertThat(other.variance()).isCloseTo(original.variance(), withinPercentage(0.1));
    }
  }

  private static double[] inOtherUnits(double[] x) {
    return new double[] {x[0] * 1e-6 - 3e-5, x[1] * 1e6 + 5e7};
  }

  @Test
  void givenValuesAreKept() {
    Design design = noisy(Models.uniform(new Random(4), 400, 2));
    Parameters theta =
        Fitter.fit(design, Models.settings(QUICK + " theta=0.3,0.7 process-variance=2.5"))
            .parameters();
    Parameters nugget =
        Fitter.fit(
                design,
                Models.settings(QUICK + " kernel=matern32 nugget=0.125 process-variance=local"))
            .parameters();
    assertThat(theta.theta()).containsExactly(0.3, 0.7);
    assertThat(theta.processVariance()).isEqualTo(2.5);
    assertThat(theta.calibration()).isEqualTo(Calibration.none(false));
    assertThat(theta.nugget() * 2.5).isCloseTo(0.01, withinPercentage(30));
    assertThat(nugget.kernel()).isEqualTo(Kernel.MATERN32);
    assertThat(nugget.nugget()).isEqualTo(0.125);
    assertThat(nugget.calibration().local()).isTrue();
  }

  @Test
  void theNumberOfCoresChangesNothing() {
    Design design = noisy(Models.uniform(new Random(5), 400, 2));
    ForkJoinPool five = new ForkJoinPool(5);
    assertThat(five.submit(() -> Models.fit(design, "").parameters()).join())
        .isEqualTo(Models.fit(design, "").parameters());
    five.shutdown();
  }

  @Test
  void singularTermsDoNotLeaveTheStartingGuess() {
    double[][] points = Models.uniform(new Random(8), 1_500, 2);
    ToDoubleFunction<double[]> f = x -> Math.sin(25 * x[0]) + x[1];
    Emulator model =
        Models.fit(
            Models.design(points, f),
            QUICK + " kernel=gaussian nugget=0 linear-map=off mean=constant");
    assertThat(model.parameters().theta().get(1) / model.parameters().theta().get(0))
        .isGreaterThan(30);
    assertThat(model.parameters().nugget()).isZero();
    double[] x = {0.4, 0.6};
    assertThat(model.newPredictor().predict(x, 1).at(0).mean())
        .isCloseTo(f.applyAsDouble(x), within(1e-4));
  }

  @Test
  void aGivenThetaThatCannotBeEstimatedAroundSaysSo() {
    Design design = Models.design(Models.uniform(new Random(8), 500, 2), Models::waves);
    assertThat(
            Models.fit(design, QUICK + " kernel=gaussian theta=9 nugget=0").parameters().findings())
        .anyMatch(finding -> finding.warning() && finding.words().contains("not estimated"));
  }

  @Test
  void aConstantInputTakesNoPartInALocalEstimate() {
    double[][] points = Models.uniform(new Random(9), 400, 3);
    Arrays.stream(points).forEach(x -> x[1] = 7);
    Pointwise predictor =
        new Pointwise(
            Models.fit(
                Models.design(points, Models::waves),
                QUICK + " local-mle=isotropic theta-range=0.01,100"));
    double[] x = {0.9, 7, 0.2};
    predictor.predict(x);
    assertThat(predictor.mean()).isCloseTo(Models.waves(x), within(1e-3));
    assertThat(predictor.theta()[1]).isEqualTo(ProcessModel.INACTIVE);
  }

  /** A few neighbours may take the sharp effect of the third input for noise. */
  @Test
  void aWeakButSharpInputIsResolved() {
    ToDoubleFunction<double[]> f =
        x -> Math.abs(x[0] - 0.4) + Math.sin(4 * x[1]) + 0.1 * Math.abs(x[2] - 0.5);
    Design design = Models.design(Models.uniform(new Random(10), 2_000, 3), f);
    Pointwise predictor =
        new Pointwise(Models.fit(design, "size=60 second-kernel=off linear-map=off mean=constant"));

    double missed = 0;
    for (double[] x : Models.uniform(new Random(11), 200, 3)) {
      predictor.predict(x);
      missed += Math.abs(predictor.mean() - f.applyAsDouble(x)) / 200;
    }
    // Without the third input, the mean absolute error would be 0.0125.
    assertThat(missed).isLessThan(0.0125 / 4);
  }

  @Test
  void findsWhichInputsMatter() {
    Design design =
        Models.design(
            Models.uniform(new Random(6), 1_000, 4), x -> Math.sin(6 * x[1]) + x[3] * x[3]);
    double[] relevance = Relevance.of(design, Models.fit(design, QUICK).parameters());
    assertThat(relevance[0] + relevance[2]).isLessThan(Math.min(relevance[1], relevance[3]) / 10);
    // An exact sum gets a kernel for each term, and their variances are then barely identified.
    relevance = Relevance.of(design, Models.fit(design, QUICK + " second-kernel=off").parameters());
    assertThat(relevance[1]).isGreaterThan(relevance[3]);
  }

  @Test
  void calibrationInterpolatesOnLogScalesAndIsFlatBeyond() {
    Calibration calibration = Calibration.of(false, List.of(0.01, 1.0), List.of(1.0, 4.0));
    assertThat(calibration.factorAt(0)).isEqualTo(1);
    assertThat(calibration.factorAt(0.1)).isCloseTo(2, within(1e-12));
    assertThat(calibration.factorAt(3)).isEqualTo(4);
  }

  @Test
  void onlyACalibratedModelLeansOnTheGlobalVariance() {
    assertThat(Calibration.none(false).blend(2, 6, 0.25)).isEqualTo(2);
    assertThat(Calibration.unit(true).blend(2, 6, 0.25)).isEqualTo(3);
  }

  private static Design noisy(double[][] points) {
    Random random = new Random(0);
    return Models.design(points, x -> Models.waves(x) + 0.1 * random.nextGaussian());
  }
}
