package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.settings.Kernel;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Measurements that are not clean and Gaussian. Each fit must come near an oracle. */
class MessyDataTest {
  private static final ToDoubleBiFunction<double[], double[]> FIELD =
      DenseProcess.isotropic(Kernel.MATERN52, 0.2);
  private final Random random = new Random(15);

  private Situation scattered(int rows, ToDoubleFunction<double[]> noiseSd) {
    return new Situation(
        random, Models.uniform(random, rows, 2), Models.uniform(random, 400, 2), FIELD, noiseSd);
  }

  @ParameterizedTest
  @CsvSource({"sentinel, 6", "slip, 1", "spikes, 8"})
  void wrongValuesAreDiscounted(String fault, int count) {
    Situation situation = scattered(800, x -> 0.1).through(z -> 12 + z);
    double[] y = situation.responses();
    for (int row = 0; row < count; row++) {
      y[row] =
          switch (fault) {
            case "sentinel" -> -9999;
            case "slip" -> 100 * y[row];
            default -> y[row] + (row % 2 == 0 ? 2 : -2);
          };
    }
    LocalGP model = situation.fit("a,b", y, "");
    situation.assertHolds(model, x -> true);
    assertThat(model.findings())
        .anyMatch(words -> words.startsWith(count + " row") && words.contains("discounted"));
    assertThat(
            model.findings().stream()
                .anyMatch(words -> words.contains("-9999") && words.contains("--missing")))
        .isEqualTo(fault.equals("sentinel"));
  }

  @Test
  void manyOutliersAreDiscountedWhereTheyLieTogetherByChance() {
    double[][] x = Models.uniform(random, 1_200, 2);
    x[1] = new double[] {x[0][0] + 0.01, x[0][1]};
    x[2] = new double[] {x[0][0], x[0][1] + 0.01};
    Situation situation =
        new Situation(random, x, Models.uniform(random, 400, 2), FIELD, at -> 0.1);
    double[] y = situation.responses();
    IntStream.range(0, 24).forEach(row -> y[row] += row % 2 == 0 ? 10 : -10);

    LocalGP model = situation.fit("a,b", y, "");

    situation.assertHolds(model, at -> true);
    assertThat(model.findings()).anyMatch(words -> words.startsWith("24 rows"));
  }

  @Test
  void surveyLinesWithOffsetsOfTheirOwn() {
    double[][] lines = new double[2_400][];
    Arrays.setAll(
        lines,
        i ->
            new double[] {
              i % 200 / 199.0, Math.floorDiv(i, 200) / 11.0 + 0.003 * Math.sin(0.07 * i)
            });
    Situation situation =
        new Situation(
            random,
            lines,
            new double[0][],
            DenseProcess.isotropic(Kernel.MATERN52, 0.45),
            at -> 0.05);
    double[] level = situation.responses();
    double[] offsets = random.doubles(12, -0.5, 0.5).toArray();
    double[] y = new double[lines.length];
    Arrays.setAll(y, i -> level[i] + offsets[i / 200]);

    LocalGP model = situation.fit("a,b", y, "");

    assertThat(model.findings()).anyMatch(words -> words.startsWith("Each line has an offset"));
    List<Prediction> on = model.predictAll(lines);
    // Without the offsets, intervals on a line are as narrow as the noise, and miss most of these.
    assertThat(
            IntStream.range(0, y.length)
                .filter(i -> on.get(i).lower() <= level[i] && level[i] <= on.get(i).upper())
                .count())
        .isGreaterThan(1_600);
  }

  @Test
  void newStationsAmongOnesWithLastingOffsets() {
    double[][] sites = Models.uniform(random, 60, 2);
    IntFunction<double[][]> days =
        first ->
            IntStream.range(0, first == 0 ? 900 : 300)
                .mapToObj(
                    i ->
                        new double[] {
                          sites[first + i % 30][0], sites[first + i % 30][1], Math.floorDiv(i, 30)
                        })
                .toArray(double[][]::new);
    ToDoubleBiFunction<double[], double[]> covariance =
        (a, b) ->
            FIELD.applyAsDouble(
                    new double[] {a[0] / 3, a[1] / 3, a[2] / 10},
                    new double[] {b[0] / 3, b[1] / 3, b[2] / 10})
                + (a[0] == b[0] ? 0.2 : 0);
    Situation situation =
        new Situation(random, days.apply(0), days.apply(30), covariance, x -> 0.1);
    LocalGP model = situation.fit("east,north,day", situation.responses(), "");
    situation.assertHolds(model, x -> true);
    assertThat(model.findings()).anyMatch(words -> words.contains("30 sites"));
  }

  @Test
  void manyRepeatsOfFewSettings() {
    double[][] settings = Models.uniform(random, 60, 2);
    double[][] runs =
        IntStream.range(0, 1_200).mapToObj(i -> settings[i % 60]).toArray(double[][]::new);
    new Situation(random, runs, Models.uniform(random, 300, 2), FIELD, x -> 0.5)
        .assertHolds("a,b", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"method=patch", "size=60"})
  void noiseThatGrowsAcrossTheRegion(String options) {
    Situation situation = scattered(1_200, x -> 0.02 * Math.pow(50, x[0]));
    situation.assertHolds(situation.fit("a,b", situation.responses(), options), x -> x[0] > 0.7);
  }

  @Test
  void aSkewedResponse() {
    Situation situation = scattered(900, x -> 0.25).through(z -> Math.exp(1.3 * z));
    LocalGP model = situation.fit("a,b", situation.responses(), "");
    situation.assertHolds(model, x -> true);
    assertThat(model.predictAll(Models.uniform(random, 200, 2))).allMatch(at -> at.lower() > 0);
    assertThat(model.findings())
        .noneMatch(words -> words.contains("discounted"))
        .filteredOn(words -> words.contains("of the response is modelled"))
        .singleElement()
        .asString()
        .contains("logarithm");
  }

  @Test
  void aResponseThatIsMostlyZero() {
    Situation situation = scattered(900, x -> 0.15).through(z -> Math.pow(Math.max(0, z - 0.3), 2));
    // The few rows off the bound suggest a rotation by chance.
    LocalGP model = situation.fit("a,b", situation.responses(), "linear-map=off");
    situation.assertHolds(model, x -> true);
    assertThat(model.predictAll(Models.uniform(random, 200, 2)))
        .allMatch(at -> at.lower() >= 0 && at.mean() >= 0);
  }

  @Test
  void statedBoundsHoldFarFromTheData() {
    Situation situation = scattered(300, x -> 0.1).through(z -> 1 / (1 + Math.exp(-3 * z)));
    LocalGP model = situation.fit("a,b", situation.responses(), "bounds=0,1");
    assertThat(model.predictAll(new double[][] {{0.5, 0.5}, {1.3, 1.3}, {-9, 4}}))
        .allMatch(
            at ->
                0 <= at.lower()
                    && at.lower() <= at.mean()
                    && at.mean() <= at.upper()
                    && at.upper() <= 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.8, 0.99})
  void heavyTailsAreCoveredAtEveryLevel(double level) {
    TDistribution noise = new TDistribution(new org.apache.commons.math3.random.Well19937c(3), 3);
    double[][] x = Models.uniform(random, 5_500, 2);
    double[] y =
        Arrays.stream(x).mapToDouble(at -> Models.waves(at) + 0.1 * noise.sample()).toArray();
    LocalGP model =
        LocalGP.fit(
            Arrays.copyOf(x, 1_500),
            Arrays.copyOf(y, 1_500),
            Models.settings("size=30 candidates=100 level=" + level));
    List<Prediction> at = model.predictAll(Arrays.copyOfRange(x, 1_500, x.length));
    double covered =
        IntStream.range(0, at.size())
            .filter(i -> at.get(i).lower() <= y[1_500 + i] && y[1_500 + i] <= at.get(i).upper())
            .count();
    assertThat(covered / at.size()).isCloseTo(level, within(0.1 * Math.sqrt(level * (1 - level))));
  }
}
