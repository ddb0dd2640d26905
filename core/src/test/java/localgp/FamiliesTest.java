package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

/** Yes or no, counts and limits, each from a known process, beside a dense solve that knows it. */
class FamiliesTest {
  private static final int ROWS = 500;
  private static final int PLACES = 200;
  private static final double NOISE = 0.3;
  private static final ToDoubleBiFunction<double[], double[]> COVARIANCE =
      DenseProcess.isotropic(Kernel.MATERN32, 0.25);
  private static final String TRUE_PROCESS =
      " kernel=matern32 theta=0.0625 process-variance=1 mean=zero ";

  private final Random random = new Random(26);
  private final double[][] all = Models.uniform(random, ROWS + PLACES, 2);
  private final double[][] x = Arrays.copyOf(all, ROWS);
  private final double[][] places = Arrays.copyOfRange(all, ROWS, all.length);
  private final double[] z = new DenseProcess(COVARIANCE, all, row -> 1e-9).draw(random);

  private static double phi(double value) {
    return Erf.erfc(-value / Math.sqrt(2)) / 2;
  }

  private double[] rows(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private static double[][] with(double[][] points, IntToDoubleFunction last) {
    return IntStream.range(0, points.length)
        .mapToObj(i -> new double[] {points[i][0], points[i][1], last.applyAsDouble(i)})
        .toArray(double[][]::new);
  }

  private double poisson(double mean) {
    int count = 0;
    for (double sum = -Math.log(random.nextDouble());
        sum < mean;
        sum -= Math.log(random.nextDouble())) {
      count++;
    }
    return count;
  }

  private static double distance(IntToDoubleFunction one, IntToDoubleFunction other) {
    return Math.sqrt(
        IntStream.range(0, PLACES)
            .mapToDouble(i -> Math.pow(one.applyAsDouble(i) - other.applyAsDouble(i), 2))
            .average()
            .orElseThrow());
  }

  /** With the true process it equals the dense solve, by either method. With none it comes near. */
  private void assertNear(
      Function<String, LocalGP> fit,
      String truly,
      double[][] at,
      DenseLatent dense,
      DoubleUnaryOperator mean) {
    IntToDoubleFunction truth = i -> mean.applyAsDouble(z[ROWS + i]);
    double[] best =
        Arrays.stream(places).mapToDouble(place -> dense.expected(place, mean)).toArray();
    double error = distance(i -> best[i], truth);
    for (String method : List.of("method=patch", "method=exhaustive size=200")) {
      List<Prediction> ours = fit.apply(truly + TRUE_PROCESS + method).predictAll(at);
      assertThat(distance(i -> ours.get(i).mean(), i -> best[i]))
          .as(method)
          .isLessThan(0.15 * error);
    }
    LocalGP fitted = fit.apply("");
    List<Prediction> ours = fitted.predictAll(at);
    assertThat(distance(i -> ours.get(i).mean(), truth))
        .as("%s", fitted.findings())
        .isLessThan(1.3 * error);
  }

  private LocalGP binary(double[] y, String options) {
    return LocalGP.fit(x, y, Models.settings(options));
  }

  private double[] yesOrNo() {
    return rows(row -> z[row] + random.nextGaussian() > 0 ? 1 : 0);
  }

  @Test
  void aYesOrNo() {
    double[] y = yesOrNo();
    DenseLatent dense =
        new DenseLatent(COVARIANCE, x, row -> value -> phi((2 * y[row] - 1) * value));
    assertNear(options -> binary(y, options), "family=binary", places, dense, FamiliesTest::phi);
  }

  @Test
  void countsWithAnExposure() {
    double[] effort = rows(row -> Math.exp(random.nextGaussian()));
    double[] y = rows(row -> poisson(effort[row] * Math.exp(z[row])));
    DenseLatent dense =
        new DenseLatent(
            COVARIANCE,
            x,
            row -> value -> Math.exp(y[row] * value - effort[row] * Math.exp(value)));
    assertNear(
        options ->
            LocalGP.fit(with(x, row -> effort[row]), y, Models.settings("exposure=x3 " + options)),
        "nugget=0",
        with(places, any -> 3),
        dense,
        value -> 3 * Math.exp(value));
  }

  @Test
  void limitsOnBothSides() {
    double[] measured = rows(row -> z[row] + NOISE * random.nextGaussian());
    double[] y = rows(row -> Math.max(row % 2 == 0 ? -0.5 : 0, Math.min(1, measured[row])));
    double[] side = rows(row -> Math.signum(measured[row] - y[row]));
    DenseLatent dense =
        new DenseLatent(
            COVARIANCE,
            x,
            row ->
                value ->
                    side[row] == 0
                        ? Math.exp(-Math.pow((value - y[row]) / NOISE, 2) / 2)
                        : phi(side[row] * (value - y[row]) / NOISE));
    assertNear(
        options ->
            LocalGP.fit(with(x, row -> side[row]), y, Models.settings("censored=x3 " + options)),
        "nugget=0.09",
        places,
        dense,
        value -> value);
  }

  @Test
  void repeatedTrialsCountEachOnItsOwn() {
    double[][] sites = Arrays.copyOf(x, 60);
    double[][] trials =
        IntStream.range(0, 600).mapToObj(row -> sites[row % 60]).toArray(double[][]::new);
    double[] y =
        IntStream.range(0, 600)
            .mapToDouble(row -> z[row % 60] + random.nextGaussian() > 0 ? 1 : 0)
            .toArray();
    DenseLatent dense =
        new DenseLatent(COVARIANCE, trials, row -> value -> phi((2 * y[row] - 1) * value));
    assertNear(
        options -> LocalGP.fit(trials, y, Models.settings(options)),
        "family=binary",
        places,
        dense,
        FamiliesTest::phi);
  }

  @Test
  void everyOutputOfAYesOrNoAgreesWithItsProbability() {
    LocalGP model =
        binary(yesOrNo(), "family=binary above=0 draws=400 gradient=true" + TRUE_PROCESS);
    LocalGP latent = model.with(Models.settings("latent=true"));
    for (double[] place : Arrays.copyOf(places, 10)) {
      Prediction at = model.predict(place);
      assertThat(at.probabilityAbove()).isCloseTo(at.mean(), within(1e-12));
      assertThat(at.variance()).isCloseTo(at.mean() * (1 - at.mean()), within(1e-12));
      assertThat(Arrays.stream(at.draws())).isSubsetOf(0.0, 1.0);
      assertThat(Arrays.stream(at.draws()).average().orElseThrow())
          .isCloseTo(at.mean(), within(0.08));
      assertThat(at.gradient()[0])
          .isCloseTo(
              (model.predict(place[0] + 1e-7, place[1]).mean() - at.mean()) / 1e-7, within(1e-3));
      Prediction chance = latent.predict(place);
      assertThat(chance.mean())
          .isCloseTo(at.mean(), within(1e-6))
          .isStrictlyBetween(chance.lower(), chance.upper());
      assertThat(chance.upper() - chance.lower()).isLessThan(0.7);
    }
  }

  @Test
  void countsThatSpreadMoreThanPoissonsAreFoundAndCovered() {
    double[] y =
        IntStream.range(0, all.length)
            .mapToDouble(row -> poisson(Math.exp(0.5 + z[row] + 0.7 * random.nextGaussian())))
            .toArray();
    LocalGP model =
        LocalGP.fit(x, Arrays.copyOf(y, ROWS), Models.settings("draws=8 quantiles=0.3"));
    assertThat(model.findings()).anyMatch(words -> words.contains("is a count"));
    List<Prediction> at = model.predictAll(places);
    assertThat(
            IntStream.range(0, PLACES)
                .filter(i -> at.get(i).lower() <= y[ROWS + i] && y[ROWS + i] <= at.get(i).upper())
                .count())
        .isGreaterThan(184);
    assertThat(
            at.stream()
                .flatMap(
                    one -> Stream.of(one.lower(), one.upper(), one.quantiles()[0], one.draws()[3])))
        .allMatch(value -> value >= 0 && value == Math.rint(value));
    assertThat(model.with(Models.settings("latent=true")).predict(places[0]).mean())
        .isCloseTo(at.get(0).mean(), within(1e-9));
  }

  @Test
  void anOptionOfPlainNumbersKeepsThem() {
    assertThat(binary(yesOrNo(), "bounds=0,1 kernel=matern32 size=20").findings())
        .noneMatch(words -> words.contains("yes or no"));
  }

  @Test
  void roundedReadingsAreNoCounts() {
    LocalGP model = LocalGP.fit(x, rows(row -> Math.rint(15 + 3 * z[row])), Settings.defaults());
    assertThat(model.findings()).noneMatch(words -> words.contains("is a count"));
  }

  @Test
  void whatIsNotOfAFamilyIsRefused() {
    assertThatThrownBy(() -> binary(rows(row -> row % 3), "family=binary"))
        .hasMessageContaining("two values");
    assertThatThrownBy(() -> binary(rows(row -> z[row]), "family=count"))
        .hasMessageContaining("whole number");
    assertThatThrownBy(() -> binary(yesOrNo(), "family=binary transform=log"))
        .hasMessageContaining("plain numbers");
    assertThatThrownBy(
            () -> LocalGP.fit(with(x, row -> 0), yesOrNo(), Models.settings("exposure=x3")))
        .hasMessageContaining("EXPOSURE is 0");
    assertThatThrownBy(
            () -> LocalGP.fit(with(x, row -> 2), yesOrNo(), Models.settings("censored=x3")))
        .hasMessageContaining("-1 for below");
  }
}
