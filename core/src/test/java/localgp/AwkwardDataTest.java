package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import localgp.settings.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that has broken other kriging packages. */
class AwkwardDataTest {
  private static final String QUICK = "size=30 candidates=120 ";
  private static final String NO_NUGGET = "kernel=matern52 theta=1 nugget=0 process-variance=local";

  private final Random random = new Random(1);
  private final double[][] plain = Models.uniform(random, 300, 2);

  @ParameterizedTest
  @ValueSource(
      strings = {"", "nugget=0", NO_NUGGET, "method=feature features=40", "local-mle=isotropic"})
  void repeatedRowsWithEqualResponses(String options) {
    LocalGP model = fit(rows(900, row -> plain[row % 300]), Models::waves, options);
    assertAccurate(model, x -> x, 5e-3);
  }

  @Test
  void repeatedPointsWithDifferentResponsesGiveTheNoise() {
    LocalGP model = fit(rows(1_500, row -> plain[row % 300]), this::noisyWaves, "");
    assertAccurate(model, x -> x, 0.1);
    assertThat(model.predict(plain[0]).variance()).isBetween(0.008, 0.014);
  }

  @Test
  void differentResponsesWithNoNuggetArePooledUnlessThetaIsGiven() {
    double[][] x = {{0}, {1}, {1}, {2}, {3}, {4}};
    double[] y = {0, 5, 9, 2, 1, 3};
    assertThat(LocalGP.fit(x, y, Models.settings(NO_NUGGET)).predict(1).mean())
        .isCloseTo(5, within(1e-9));
    assertThat(LocalGP.fit(x, y, Models.settings("nugget=0")).predict(1).mean())
        .isCloseTo(7, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void moreRepeatsOfOnePointThanCandidates(boolean noisy) {
    double[] centre = {0.5, 0.5};
    LocalGP model =
        fit(
            rows(800, row -> row < 300 ? plain[row] : centre),
            noisy ? this::noisyWaves : Models::waves,
            "");
    assertThat(model.predict(centre).mean())
        .isCloseTo(Models.waves(centre), within(noisy ? 0.06 : 1e-4));
    for (double[] x : new double[][] {{0.505, 0.5}, {0.55, 0.45}, {0.9, 0.1}}) {
      Prediction prediction = model.predict(x);
      assertThat(prediction.mean())
          .isCloseTo(
              Models.waves(x), within(noisy ? 0.15 : 0.01 + 4 * Math.sqrt(prediction.variance())));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "nugget=0", NO_NUGGET})
  void pointsABillionthApart(String options) {
    double[][] x =
        rows(600, row -> new double[] {plain[row / 2][0] + row % 2 * 1e-9, plain[row / 2][1]});
    // With no nugget only the roughest kernel has a likelihood on such pairs.
    double tolerance = options.equals("nugget=0") ? 2e-2 : 5e-3;
    assertAccurate(fit(x, Models::waves, options), at -> at, tolerance);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"latent=true", NO_NUGGET, "kernel=gaussian theta=1 nugget=0 process-variance=1"})
  void aLocationOnATrainingPoint(String options) {
    LocalGP model = fit(plain, Models::waves, options);
    for (double[] point : plain) {
      Prediction prediction = model.predict(point);
      assertThat(prediction.mean()).isCloseTo(Models.waves(point), within(1e-4));
      assertThat(prediction.variance()).isBetween(0.0, 1e-6);
      assertThat(prediction.status()).isEqualTo(Status.OK);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, -1e20, Double.MAX_VALUE})
  void aLocationFarOutsideIsFlaggedAndGetsTheMean(double far) {
    Prediction prediction = fit(plain, Models::waves, "").predict(far, 0.5);
    double mean = Arrays.stream(plain).mapToDouble(Models::waves).sum() / plain.length;
    assertThat(prediction.status()).isEqualTo(Status.EXTRAPOLATED);
    assertThat(prediction.mean()).isCloseTo(mean, within(1e-9));
    assertThat(prediction.variance()).isFinite().isGreaterThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "mean=linear", "process-variance=local", "method=feature features=10"})
  void aConstantResponse(String options) {
    Prediction prediction = fit(plain, x -> 0.1, options).predict(0.3, 0.3);
    assertThat(prediction.mean()).isEqualTo(0.1);
    assertThat(prediction.variance()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "mean=linear", "local-mle=separable"})
  void constantAndDuplicatedColumns(String options) {
    assertAccurateAfter(x -> new double[] {x[0], 42.1, x[1], x[0]}, options);
  }

  @Test
  void mapCoordinatesInTheMillionsWithMetreSpacing() {
    assertAccurateAfter(x -> new double[] {500_000 + 17 * x[0], 9_400_000 + 17 * x[1]}, "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "mean=linear"})
  void scalesThatDifferByTwelveOrders(String options) {
    assertAccurateAfter(x -> new double[] {1e-6 * x[0], 1e6 * x[1]}, options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "mean=linear"})
  void collinearPoints(String options) {
    LocalGP model =
        fit(rows(300, row -> new double[] {row / 300.0, row / 150.0}), Models::waves, options);
    double[] onTheLine = {0.3015, 0.603};
    assertThat(model.predict(onTheLine).mean()).isCloseTo(Models.waves(onTheLine), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 12, 29})
  void fewerRowsThanTheSize(int count) {
    for (String options :
        new String[] {
          "", NO_NUGGET, "method=feature", "method=nearest", "mean=linear local-mle=separable"
        }) {
      LocalGP model = fit(Arrays.copyOf(plain, count), Models::waves, options);
      Prediction elsewhere = model.predict(0.5, 0.5);
      assertThat(model.predict(plain[0]).mean())
          .as(options)
          .isCloseTo(Models.waves(plain[0]), within(0.05));
      assertThat(elsewhere.mean()).as(options).isBetween(elsewhere.lower(), elsewhere.upper());
      assertThat(elsewhere.variance()).as(options).isFinite().isNotNegative();
    }
  }

  private void assertAccurateAfter(UnaryOperator<double[]> change, String options) {
    double[] y = Arrays.stream(plain).mapToDouble(Models::waves).toArray();
    double[][] x = rows(plain.length, row -> change.apply(plain[row]));
    assertAccurate(LocalGP.fit(x, y, Models.settings(QUICK + options)), change, 1e-3);
  }

  private static void assertAccurate(
      LocalGP model, UnaryOperator<double[]> change, double tolerance) {
    for (double t = 0.15; t < 0.9; t += 0.1) {
      double[] x = {t, 1 - t * t};
      Prediction prediction = model.predict(change.apply(x));
      assertThat(prediction.mean()).isCloseTo(Models.waves(x), within(tolerance));
      assertThat(prediction.variance()).isFinite().isNotNegative();
    }
  }

  private double noisyWaves(double[] x) {
    return Models.waves(x) + 0.1 * random.nextGaussian();
  }

  private static double[][] rows(int count, IntFunction<double[]> row) {
    return IntStream.range(0, count).mapToObj(row).toArray(double[][]::new);
  }

  private static LocalGP fit(double[][] x, ToDoubleFunction<double[]> response, String options) {
    return LocalGP.fit(x, Models.design(x, response).response(), Models.settings(QUICK + options));
  }
}
