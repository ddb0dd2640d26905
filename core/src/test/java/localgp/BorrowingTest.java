package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.fit.Fitter;
import localgp.internal.fit.estimate.Periodogram;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Predictions;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import localgp.settings.Status;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seasons, forecasts and sources, beside dense solves. */
class BorrowingTest {
  private static final ToDoubleBiFunction<double[], double[]> SHARED =
      DenseProcess.isotropic(Kernel.MATERN52, 0.25);
  private static final ToDoubleBiFunction<double[], double[]> WIDE =
      DenseProcess.isotropic(Kernel.MATERN52, 0.8);

  private final Random random = new Random(27);

  /** Places in the unit square, with a source as their third input. */
  private double[][] runs(int count, int source) {
    return Arrays.stream(Models.uniform(random, count, 2))
        .map(at -> new double[] {at[0], at[1], source})
        .toArray(double[][]::new);
  }

  private static double[][] joined(double[][]... parts) {
    return Arrays.stream(parts).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  /** The source 1 is -2 times the source 0, plus a discrepancy. */
  private static double ofSources(double[] a, double[] b) {
    double[] one = Arrays.copyOf(a, 2);
    double[] other = Arrays.copyOf(b, 2);
    return (1 - 3 * a[2]) * (1 - 3 * b[2]) * SHARED.applyAsDouble(one, other)
        + 0.2 * a[2] * b[2] * WIDE.applyAsDouble(one, other);
  }

  /** Along a line of places, a season of 7.3 that differs among them, a trend, and weather. */
  private static double ofSeason(double[] a, double[] b) {
    double place = WIDE.applyAsDouble(new double[] {a[0]}, new double[] {b[0]});
    double phase = Math.sin(Math.PI * (a[1] - b[1]) / 7.3);
    return place * (4 * Math.exp(-2 * phase * phase) + 0.3 * Math.exp(-Math.abs(a[1] - b[1]) / 2))
        + a[1] * b[1] / 1_000;
  }

  private double[][] record(int count, double from, double to) {
    return Arrays.stream(Models.uniform(random, count, 2))
        .map(at -> new double[] {at[0], from + (to - from) * at[1]})
        .toArray(double[][]::new);
  }

  @Test
  void aScarceSourceBorrowsFromAPlentifulOne() {
    Situation situation =
        new Situation(
            random,
            joined(runs(600, 0), runs(30, 1)),
            runs(300, 1),
            BorrowingTest::ofSources,
            at -> 0.1);
    LocalGP model = situation.fit("a,b,fidelity", situation.responses(), "source=fidelity");
    situation.assertHolds(model, at -> true);
    assertThat(model.findings()).anyMatch(words -> words.contains("'1' has a correlation of -0.9"));
    assertThat(model.predict(0.5, 0.5, 2).status()).isEqualTo(Status.EXTRAPOLATED);
  }

  @Test
  void aSourceOfPureNoiseDoesNoHarm() {
    double[][] good = runs(300, 1);
    double[][] all = joined(good, runs(900, 0));
    double[] y =
        Arrays.stream(all)
            .mapToDouble(
                at ->
                    at[2] == 1
                        ? Math.sin(9 * at[0]) * Math.cos(7 * at[1]) + 0.1 * random.nextGaussian()
                        : 5 * random.nextGaussian())
            .toArray();
    double[][] places = runs(500, 1);
    ToDoubleFunction<LocalGP> error =
        model ->
            Math.sqrt(
                Arrays.stream(places)
                    .mapToDouble(
                        at ->
                            Math.pow(
                                model.predict(at).mean()
                                    - Math.sin(9 * at[0]) * Math.cos(7 * at[1]),
                                2))
                    .sum());
    LocalGP both = LocalGP.fit(all, y, Models.settings("source=x3"));
    assertThat(error.applyAsDouble(both))
        .isLessThan(
            1.03
                * error.applyAsDouble(
                    LocalGP.fit(good, Arrays.copyOf(y, good.length), Settings.defaults())));
    assertThat(both.findings()).anyMatch(words -> words.contains("'1' is unrelated to '0'"));
  }

  @Test
  void aSeasonIsFoundAndForecastAsFarAsItWasChecked() {
    Situation situation =
        new Situation(
            random, record(700, 0, 60), record(300, 60, 70), BorrowingTest::ofSeason, at -> 0.2);
    LocalGP model =
        situation.fit("place,time", situation.responses(), "mean=linear method=max-distance");
    assertThat(model.findings())
        .anyMatch(
            words ->
                words.matches(
                    "A season repeats along time with the period 7\\.(2[7-9]|3[0-3]?).*"));
    situation.assertHolds(model, at -> true);
    assertThat(model.predict(0.5, 72).status()).isEqualTo(Status.OK);
    assertThat(model.predict(0.5, 78).status()).isEqualTo(Status.EXTRAPOLATED);
    assertThat(
            DoubleStream.of(0.1, 7.4, 14.7)
                .map(ahead -> model.predict(0.5, 60 + ahead).variance())
                .boxed())
        .isSorted();
  }

  @Property(tries = 20, seed = "5")
  void aPeriodogramFindsCyclesAndNoOthers(@ForAll long seed) {
    Random own = new Random(seed);
    double[] days =
        IntStream.range(0, 1_500).filter(day -> own.nextInt(5) > 0).asDoubleStream().toArray();
    List<int[]> series = List.of(IntStream.range(0, days.length).toArray());
    double[] plain = Arrays.stream(days).map(day -> day / 500 + own.nextGaussian()).toArray();
    double[] seasonal = new double[days.length];
    Arrays.setAll(
        seasonal,
        at ->
            plain[at]
                + 3 * Math.abs(Math.sin(Math.PI * days[at] / 365.25))
                + (days[at] % 7 < 2 ? 1.5 : 0));
    assertThat(Periodogram.periods(days, plain, series, 1)).isEmpty();
    assertThat(Periodogram.periods(days, seasonal, series, 1)).containsExactly(365.2425, 7.0);
  }

  /** The covariance as {@link Parameter} states it, worked out afresh from the saved numbers. */
  private static double stated(ProcessModel process, double[] a, double[] b) {
    Values values = process.values();
    double sum = 0;
    for (int kernel = 0; kernel < values.kernels(); kernel++) {
      InputMap inputs = process.inputs(kernel);
      double[][] features = new double[2][inputs.features()];
      inputs.apply(a, features[0]);
      inputs.apply(b, features[1]);
      for (int at = 0; at < inputs.features(); at++) {
        features[0][at] =
            (features[0][at] - features[1][at])
                / Math.sqrt(values.list(Parameter.THETA, kernel).get(inputs.scaleOfFeature()[at]));
      }
      List<Double> factors = values.list(Parameter.FACTORS, kernel);
      sum +=
          values.weight(kernel)
              * DenseProcess.isotropic(values.families().get(kernel), 1)
                  .applyAsDouble(features[0], new double[inputs.features()])
              * (factors.isEmpty() ? 1 : factors.get((int) a[2]) * factors.get((int) b[2]));
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({
    "source=x3, patch",
    "source=x3, exhaustive",
    "season=x2=7.3, patch",
    "season=x2=7.3, max-distance"
  })
  void withAllTheRowsItIsADenseSolve(String term, String method) {
    boolean sources = term.startsWith("source");
    double[][] x = sources ? joined(runs(70, 0), runs(20, 1)) : record(90, 0, 30);
    double[] y =
        new DenseProcess(
                sources ? BorrowingTest::ofSources : BorrowingTest::ofSeason, x, row -> 0.02)
            .draw(random);
    Design design = Design.ofRows(x, y);
    Settings settings =
        Models.settings(
            term
                + " mean=zero linear-map=off transform=none varying-noise=off adapt=off size=90 gradient=true method="
                + method);
    Parameters fitted = Fitter.fit(design, settings).parameters();
    // The sources' offsets are linear terms, which have tests of their own.
    ProcessModel process =
        fitted
            .process()
            .withMaps(fitted.process().inputs(), InputMap.NONE)
            .with(
                fitted
                    .process()
                    .values()
                    .without(Parameter.SLOPES, 0)
                    .without(Parameter.SLOPE_VARIANCE, 0)
                    .without(Parameter.SLOPE_ERROR, 0));
    Emulator model =
        Fitter.open(
            design, Parameters.load(fitted.with(process).save(), design.inputs()), settings);
    double nugget = process.values().get(Parameter.NUGGET);
    DenseProcess dense =
        new DenseProcess(
            (a, b) -> stated(process, a, b),
            x,
            row ->
                nugget
                    * (sources
                        ? process.values().list(Parameter.NOISES, 0).get((int) x[row][2])
                        : 1));
    double[] whitened = dense.whiten(y);
    for (double[] at : sources ? joined(runs(3, 0), runs(3, 1)) : record(6, 0, 40)) {
      Predictions ours = new Emulators(List.of(model)).newPredictors(true).predict(at, 1).get(0);
      double[] exact = dense.predict(whitened, at);
      assertThat(ours.centre(0)).isCloseTo(exact[0], within(1e-6));
      assertThat(ours.unitVariance(0) - ours.unitNoise(0))
          .isCloseTo(exact[1], withinPercentage(0.01));
      double[] moved = at.clone();
      moved[1] += 1e-6;
      assertThat(ours.gradient(0)[1])
          .isCloseTo((dense.predict(whitened, moved)[0] - exact[0]) / 1e-6, within(0.01));
    }
  }

  @Test
  void patchesFindTheScarceSourceToo() {
    Situation situation =
        new Situation(
            random,
            joined(runs(900, 0), runs(30, 1)),
            runs(200, 1),
            BorrowingTest::ofSources,
            at -> 0.1);
    situation.assertHolds(
        "a,b,fidelity", "source=fidelity method=patch second-kernel=off linear-map=off");
  }

  @Test
  void patchesFindTheSameSeasonOfOtherYears() {
    Situation situation =
        new Situation(
            random, record(900, 0, 60), record(200, 60, 66), BorrowingTest::ofSeason, at -> 0.2);
    situation.assertHolds(
        "place,time", "season=time=7.3 method=patch second-kernel=off linear-map=off");
  }
}
