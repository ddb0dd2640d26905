package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.DirectSolve;
import localgp.Models;
import localgp.internal.distribution.Warp;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.patch.Patch;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import localgp.settings.Transform;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws against a dense process and against their own intervals. */
class DrawsTest {
  private static final Calibration NONE = Calibration.none(false);

  /** By location, the draws of so many seeds, one after another. */
  private static double[][] many(Emulator model, int seeds, double[][] at) {
    double[][] all = new double[at.length][seeds * 1000];
    for (int seed = 0; seed < seeds; seed++) {
      double[][] some =
          Assembled.draws(
              model.saying(model.settings().with("draws", "1000").with("seed", "" + seed)), at);
      for (int i = 0; i < at.length; i++) {
        System.arraycopy(some[i], 0, all[i], seed * 1000, 1000);
      }
    }
    return all;
  }

  private static double covariance(double[] a, double[] b) {
    return new org.apache.commons.math3.stat.correlation.Covariance().covariance(a, b);
  }

  /** With 4,000 draws, a variance has a standard error of 2.2%. */
  private static void assertCovariance(double[][] draws, double[][] expected) {
    for (int i = 0; i < draws.length; i++) {
      for (int j = 0; j <= i; j++) {
        double unit = Math.sqrt(expected[i][i] * expected[j][j]);
        assertThat(covariance(draws[i], draws[j]) / unit)
            .as("%d with %d", i, j)
            .isCloseTo(expected[i][j] / unit, within(0.09));
      }
    }
  }

  /** Pairs at ever greater distances, among the rows and beyond them. */
  private static double[][] locations(int inputs) {
    return DoubleStream.of(0, 0.003, 0.02, 0.06, 0.2, 0.6, 0.7, 3)
        .mapToObj(
            offset ->
                IntStream.range(0, inputs)
                    .mapToDouble(input -> input == 0 ? 0.45 + offset : 0.5)
                    .toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "EXPONENTIAL, 2, 2, 0.5, 0, patch",
    "MATERN32, 2, 1, 0.1, 0.01, nearest",
    "MATERN52, 2, 2, 1, 1e-9, patch",
    "GAUSSIAN, 2, 2, 0.5, 1e-8, patch",
    "GAUSSIAN, 2, 8, 2, 1e-6, nearest",
    "POWER_EXPONENTIAL, 0.4, 2, 0.3, 0, patch",
    "POWER_EXPONENTIAL, 1.9, 3, 0.8, 1e-6, patch"
  })
  void theCovarianceIsThatOfADenseProcess(
      Kernel kernel, double power, int inputs, double lengthscale, double nugget, String method) {
    double[][] points = Models.uniform(new Random(1), 60, inputs);
    Emulator model =
        Assembled.model(
            Models.design(points, Models::waves),
            Assembled.isotropic(kernel, power, inputs, lengthscale, nugget),
            60,
            false,
            NONE,
            "latent=true method=" + method);
    DenseProcess dense =
        new DenseProcess(
            (a, b) -> DirectSolve.phi(kernel, power, DenseProcess.distance(a, b) / lengthscale),
            points,
            row -> nugget);
    assertCovariance(
        many(model, 4, locations(inputs)), dense.posteriorCovariance(locations(inputs)));
  }

  @Test
  void twoKernelsLinearTermsAndPerRowNoiseAreDrawn_andNewNoiseIsIndependent() {
    Random random = new Random(2);
    double[][] points = Models.uniform(random, 50, 2);
    double[] sd = random.doubles(50, 0, 0.5).toArray();
    ProcessModel plain = Assembled.isotropic(Kernel.GAUSSIAN, 2, 2, 0.4, 0.03);
    Values values =
        plain
            .values()
            .withFamily(1, Kernel.EXPONENTIAL)
            .filled(Parameter.THETA, 1, 2, 0.01)
            .with(Parameter.RATIO, 0.25)
            .with(Parameter.SLOPES, 0)
            .with(Parameter.SLOPE_VARIANCE, 2);
    Emulator model =
        Assembled.model(
            Models.design(points, Models::waves).withNoiseSd(sd),
            Assembled.process(plain.inputs(), new InputMap(List.of(new Linear(0, 0, 1))), values),
            60,
            false,
            NONE,
            "");
    double[][] expected =
        new DenseProcess(
                (a, b) ->
                    0.8 * DirectSolve.phi(Kernel.GAUSSIAN, 2, DenseProcess.distance(a, b) / 0.4)
                        + 0.2 * Math.exp(-DenseProcess.distance(a, b) / 0.1)
                        + 2 * a[0] * b[0],
                points,
                row -> 0.03 + sd[row] * sd[row])
            .posteriorCovariance(locations(2));
    for (int i = 0; i < expected.length; i++) {
      expected[i][i] += 0.03 + StatUtils.sumSq(sd) / 50;
    }
    assertCovariance(many(model, 4, locations(2)), expected);
  }

  @Test
  void anAdaptedPatchDrawsFromItsOwnCovariance() {
    Random random = new Random(3);
    double[][] points = Models.uniform(random, 120, 2);
    double[] y =
        new DenseProcess(
                (a, b) ->
                    DirectSolve.phi(
                        Kernel.MATERN52, 2, Math.hypot((a[0] - b[0]) / 0.12, (a[1] - b[1]) / 0.3)),
                points,
                row -> 1e-3)
            .draw(random);
    ProcessModel process = Assembled.isotropic(Kernel.MATERN52, 2, 2, 0.3, 1e-3);
    Emulator model =
        Assembled.model(Design.ofRows(points, y), process, 120, true, NONE, "latent=true");
    Patch patch =
        model
            .index()
            .patchBuilder(model.cells().orElseThrow(), model.parameters().patches(), null)
            .build(0);
    RealMatrix map = patch.metrics().get(0).matrix().scalarMultiply(1 / 0.3);
    assertThat(map.getEntry(0, 0) * 0.3).isGreaterThan(1.5);
    DenseProcess dense =
        new DenseProcess(
            (a, b) ->
                DirectSolve.phi(
                    Kernel.MATERN52, 2, DenseProcess.distance(map.operate(a), map.operate(b))),
            points,
            row -> 1e-3 * patch.noiseFactor());
    assertCovariance(many(model, 4, locations(2)), dense.posteriorCovariance(locations(2)));
  }

  /** Patches blend in five inputs, with heavy tails, a local variance, a transform and a bound. */
  @ParameterizedTest
  @CsvSource({"true, latent=true", "false, latent=false", "false, size=20 local-mle=separable"})
  void eachLocationsDrawsHaveItsQuantiles(boolean adapted, String options) {
    Random random = new Random(4);
    Design design = Models.design(Models.uniform(random, 300, 5), x -> Math.exp(Models.waves(x)));
    ProcessModel process =
        Assembled.isotropic(Kernel.MATERN52, 2, 5, 1, 1e-3).with(new Warp(Transform.LOG, 0, 9));
    Calibration calibration = new Calibration(true, List.of(0.01, 0.1), List.of(0.7, 2.0), 4, 9);
    Emulator model =
        Assembled.model(
            design, process, 40, adapted, calibration, options + " quantiles=0.005,0.025,0.25,0.9");
    double[][] at = Models.uniform(random, 12, 5);
    double[][] draws = many(model, 2, at);
    Predictions predictions = Assembled.predict(model, at);
    List<Double> probabilities = model.settings().get(Settings.QUANTILES);
    for (int number = 0; number < probabilities.size(); number++) {
      double p = probabilities.get(number);
      double[] shares = new double[at.length];
      for (int i = 0; i < at.length; i++) {
        double quantile = predictions.quantile(i, number);
        shares[i] = Arrays.stream(draws[i]).filter(value -> value < quantile).count() / 2000.0;
        assertThat(shares[i]).isCloseTo(p, within(5 * Math.sqrt(p * (1 - p) / 2000)));
      }
      assertThat(StatUtils.mean(shares)).isCloseTo(p, within(2 * Math.sqrt(p * (1 - p) / 2000)));
    }
  }

  @ParameterizedTest
  @CsvSource({"true, method=patch", "false, method=patch", "false, size=20"})
  void drawsFollowTheSeed_butNotTheirCompanyOrTheirNumber(boolean adapted, String method) {
    Random random = new Random(5);
    Design design = Models.design(Models.uniform(random, 300, 2), Models::waves);
    Function<String, Emulator> model =
        options ->
            Assembled.model(
                design,
                Assembled.isotropic(Kernel.MATERN32, 2, 2, 0.3, 0.01),
                40,
                adapted,
                NONE,
                method + " " + options);
    double[][] at = Models.uniform(random, 70, 2);
    at[9] = new double[] {1e300, -1e40};
    double[][] together = Assembled.draws(model.apply("draws=50"), at);
    Emulator fewer = model.apply("draws=5");
    for (int i = 69; i >= 0; i -= 6) {
      assertThat(Assembled.draws(fewer, at[i])[0]).containsExactly(Arrays.copyOf(together[i], 5));
    }
    assertThat(StatUtils.variance(together[9])).isBetween(0.5, 2.0);
    assertThat(Assembled.draws(model.apply("draws=5 seed=2"), at[0])[0])
        .doesNotContain(together[0]);
  }
}
