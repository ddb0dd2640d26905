package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.responses.ResponsesFit;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several responses, against the same responses fitted one at a time. */
class ResponsesTest {
  private static final List<String> NAMES = List.of("a", "b");

  private final Random random = new Random(1);
  private final double[][] points = Models.uniform(random, 500, 2);
  private final double[][] at = Models.uniform(random, 40, 2);

  private static double[] truth(double[] x) {
    return new double[] {
      Models.waves(x), 300 + 50 * Math.cos(4 * x[1]), Math.sin(5 * x[0]) / 1e3, 7
    };
  }

  private static LocalGP alone(
      double[][] points, double[][] responses, int column, Settings settings) {
    int[] rows =
        IntStream.range(0, points.length)
            .filter(row -> !Double.isNaN(responses[row][column]))
            .toArray();
    return LocalGP.fit(
        NAMES,
        Arrays.stream(rows).mapToObj(row -> points[row]).toArray(double[][]::new),
        Arrays.stream(rows).mapToDouble(row -> responses[row][column]).toArray(),
        settings);
  }

  @ParameterizedTest
  @CsvSource({"true, patch", "true, max-distance", "false, patch"})
  void withAGivenKernelEachResponseIsAsItWouldBeAlone(boolean shared, String method) {
    double[][] responses = Arrays.stream(points).map(ResponsesTest::truth).toArray(double[][]::new);
    IntStream.range(0, 100).forEach(row -> responses[5 * row][1] = Double.NaN);
    Settings settings =
        Models.settings(
            "kernel=matern52 theta=0.3 nugget=1e-4 process-variance=local mean=linear size=40 gradient=true quantiles=0.2 method="
                + method);
    List<LocalGP> models =
        LocalGP.fitEach(NAMES, points, responses, settings.with(Settings.SHARED_KERNEL, shared));
    List<PredictionTable> tables = LocalGP.predictEach(models, at);

    for (int column = 0; column < 4; column++) {
      PredictionTable expected = alone(points, responses, column, settings).predictTable(at);
      PredictionTable ours = tables.get(column);
      assertThat(ours.means()).containsExactly(expected.means(), within(1e-9));
      assertThat(ours.variances()).containsExactly(expected.variances(), within(1e-9));
      assertThat(ours.gradients()[7]).containsExactly(expected.gradients()[7], within(1e-7));
      assertThat(ours.quantiles()[7]).containsExactly(expected.quantiles()[7], within(1e-9));
      assertThat(models.get(column).predictTable(at).means()).isEqualTo(ours.means());
    }
  }

  @Test
  void aSharedKernelSuitsResponsesOfAnyScale_eachWithItsOwnOutliersAndDraws() {
    double[] noise = {0.02, 1, 2e-5, 0};
    double[][] responses = Arrays.stream(points).map(ResponsesTest::truth).toArray(double[][]::new);
    for (double[] row : responses) {
      Arrays.setAll(row, column -> row[column] + noise[column] * random.nextGaussian());
    }
    responses[3][1] = Double.NaN;
    responses[20][1] = -9999;
    List<LocalGP> models =
        LocalGP.fitEach(NAMES, points, responses, Models.settings("shared-kernel=true draws=400"));
    List<PredictionTable> tables = LocalGP.predictEach(models, at);

    assertThat(models).extracting(LocalGP::theta).containsOnly(models.get(0).theta());
    assertThat(models)
        .extracting(LocalGP::discountedRows)
        .containsExactly(List.of(), List.of(20), List.of(), List.of());
    for (int column = 0; column < 3; column++) {
      int own = column;
      double[] errors =
          IntStream.range(0, at.length)
              .mapToDouble(i -> tables.get(own).means()[i] - truth(at[i])[own])
              .toArray();
      assertThat(Math.sqrt(StatUtils.sumSq(errors) / at.length)).isLessThan(noise[column] / 2);
      assertThat(Math.sqrt(StatUtils.mean(tables.get(column).variances())))
          .isCloseTo(noise[column], withinPercentage(25));
    }
    assertThat(tables.get(3).draws()[0]).containsOnly(7);
    assertThat(
            new PearsonsCorrelation()
                .correlation(tables.get(0).draws()[0], tables.get(2).draws()[0]))
        .isCloseTo(0, within(0.2));
  }

  @Test
  void responsesWithTheSameRowsShareTheirSearch_alsoOnceOpenedAgain() {
    Design design = Models.design(points, Models::waves);
    List<Design> designs =
        List.of(
            design,
            design.select(IntStream.range(1, 500).toArray()),
            Models.design(points, x -> x[0] * x[1]));
    Function<String, ResponsesFit> fit =
        options ->
            new ResponsesFit(
                designs,
                List.of("p", "q", "r"),
                Models.settings("shared-kernel=true theta=1 size=20 " + options));
    Emulators fitted = fit.apply("").fit();
    List<Parameters> saved = fitted.each().stream().map(Emulator::parameters).toList();
    Emulators patched = fit.apply("method=patch").open(saved);

    for (Emulators model : List.of(fitted, fit.apply("").open(saved), patched)) {
      assertThat(model.teams()).containsExactly(List.of(0, 2), List.of(1));
    }
    assertThat(patched.each())
        .allMatch(each -> each.method() == Method.PATCH && each.calibration().measured());
    assertThat(patched.each().get(2).calibration())
        .isNotEqualTo(patched.each().get(0).calibration());
  }

  /** Tiny designs, repeats, a constant, and responses that have no row in common. */
  @ParameterizedTest
  @CsvSource({
    "2, ''",
    "5, method=max-distance",
    "9, mean=linear",
    "40, covariates=b",
    "12, nugget=0 kernel=gaussian"
  })
  void awkwardResponsesStillGetFiniteOutputs(int rows, String options) {
    double[][] few =
        IntStream.range(0, rows)
            .mapToObj(row -> points[row % 7 == 6 ? 0 : row])
            .toArray(double[][]::new);
    double[][] responses = Arrays.stream(few).map(ResponsesTest::truth).toArray(double[][]::new);
    IntStream.range(0, rows).forEach(row -> responses[row][row % 2] = Double.NaN);
    Settings settings =
        Models.settings(
            "shared-kernel=true gradient=true draws=2 above=7 quantiles=0.3 " + options);
    double[][] locations = {few[0], at[0], {1e9, -1e9}};
    for (PredictionTable table :
        LocalGP.predictEach(LocalGP.fitEach(NAMES, few, responses, settings), locations)) {
      assertThat(
              Stream.of(
                      table.gradients(),
                      table.draws(),
                      table.quantiles(),
                      new double[][] {table.means(), table.probabilitiesAbove()})
                  .flatMap(Arrays::stream)
                  .flatMapToDouble(Arrays::stream))
          .allMatch(Double::isFinite);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "101, '', 1 to 100 responses",
    "3, draws=700, limit of 2000",
    "2, shared-kernel=true adapt=on, ADAPT",
    "2, shared-kernel=true local-mle=isotropic, LOCAL_MLE",
    "2, transform=log, For the response '0'"
  })
  void whatCannotBeDoneIsRefused(int responses, String options, String words) {
    assertThatThrownBy(
            () ->
                LocalGP.fitEach(
                    NAMES, points, new double[points.length][responses], Models.settings(options)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }
}
