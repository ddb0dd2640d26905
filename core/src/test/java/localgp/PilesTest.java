package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.internal.fit.declare.DeclaredInputs;
import localgp.internal.input.Gappy;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.outlier.Codes;
import localgp.internal.outlier.FailedRegions;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Goal;
import localgp.settings.Settings;
import localgp.settings.Status;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Piles of equal responses: codes, contours and bounds. And rows that lack an input. */
class PilesTest {
  private final Random random = new Random(27);

  private static boolean fails(double[] run) {
    return run[0] + run[2] > 1.4;
  }

  private static void assertMarksFailures(Emulator model, double[][] places) {
    Predictions at =
        model
            .newPredictor()
            .predict(
                Arrays.stream(places).flatMapToDouble(Arrays::stream).toArray(), places.length);
    for (int i = 0; i < places.length; i++) {
      double sum = places[i][0] + places[i][2];
      if (sum > 1.55) {
        assertThat(at.status(i)).isNotEqualTo(Status.OK);
      } else if (sum < 1.2) {
        assertThat(at.status(i)).isNotEqualTo(Status.AMONG_FAILURES);
        assertThat(at.at(i).mean()).isCloseTo(10 + Models.waves(places[i]), within(0.2));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, -1})
  void aCodeForFailureIsLeftOutAndMarksItsRegion(double code) {
    Design design =
        Models.design(
            Models.uniform(random, 700, 3), run -> fails(run) ? code : 10 + Models.waves(run));
    Emulator model = Models.fit(design, "");
    assertThat(model.parameters().findings())
        .anyMatch(finding -> finding.warning() && finding.words().contains("code of a failed run"));
    assertMarksFailures(model, Models.uniform(random, 300, 3));
  }

  @Test
  void blankRunsMarkTheirRegionOnlyIfTheyLieTogether() {
    double[][] runs = Models.uniform(random, 700, 3);
    Design ran =
        Models.design(
            Arrays.stream(runs).filter(run -> !fails(run)).toArray(double[][]::new),
            run -> 10 + Models.waves(run));
    assertMarksFailures(
        Models.fit(ran.withBlanks(Arrays.stream(runs).filter(PilesTest::fails).toList()), ""),
        Models.uniform(random, 300, 3));
    Design whole = Models.design(runs, Models::waves);
    InputMap inputs = new DeclaredInputs(whole, Settings.defaults()).inputs();
    for (int blanks : new int[] {10, 300, 5_000}) {
      assertThat(
              FailedRegions.of(
                      whole.withBlanks(List.of(Models.uniform(random, blanks, 3))),
                      inputs,
                      List.of())
                  .centres())
          .isEmpty();
    }
  }

  @Property(tries = 30, seed = "4")
  void codesAreThePilesThatLieApart(@ForAll long seed) {
    double[] y = new Random(seed).doubles(100).map(value -> Math.max(0, 5 * value - 2)).toArray();
    double[][] x = Models.uniform(new Random(seed), y.length, 1);
    assertThat(Codes.in(Design.ofRows(x, y))).isEmpty();
    Arrays.fill(y, 0, 5, -999);
    Arrays.fill(y, 5, 9, -998);
    Arrays.fill(y, 9, 40, 50);
    assertThat(Codes.in(Design.ofRows(x, y))).containsExactly(-999.0, -998.0, 50.0);
  }

  @Test
  void aHillRisesAboveItsLastContour() {
    List<double[]> vertices = new ArrayList<>();
    List<Double> levels = new ArrayList<>();
    for (int level = 1; level <= 5; level++) {
      double radius = Math.sqrt(-Math.log(level / 5.8));
      for (int step = 0; step < 100; step++) {
        vertices.add(
            new double[] {
              radius * Math.cos(step * Math.PI / 50), 1.5 * radius * Math.sin(step * Math.PI / 50)
            });
        levels.add(100.0 + level);
      }
    }
    LocalGP model =
        LocalGP.fit(
            vertices.toArray(double[][]::new),
            levels.stream().mapToDouble(level -> level).toArray(),
            Settings.defaults());
    Prediction top = model.predict(0, 0);
    assertThat(top.mean()).isCloseTo(105.8, within(0.4));
    assertThat(top.upper()).isGreaterThan(top.lower());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4, 2})
  void rowsThatLackAnInputStillCount(double effect) {
    double[][] x = Models.uniform(random, 1_000, 3);
    ToDoubleFunction<double[]> truth =
        at -> Math.sin(14 * at[0]) * Math.cos(11 * at[1]) + effect * at[2];
    double[] y =
        Arrays.stream(x)
            .mapToDouble(at -> truth.applyAsDouble(at) + 0.05 * random.nextGaussian())
            .toArray();
    Emulator dropping = Models.fit(Design.ofRows(Arrays.copyOf(x, 100), Arrays.copyOf(y, 100)), "");
    IntStream.range(100, x.length).forEach(row -> x[row][2] = Gappy.BLANK);
    Emulator keeping = Models.fit(Design.ofRows(x, y), "");
    assertThat(keeping.parameters().findings())
        .anyMatch(
            finding ->
                finding.words().contains(effect == 0 ? "x3 is left out" : "lack x3 are kept"));
    double[] places = random.doubles(3 * 300).toArray();
    ToDoubleFunction<Emulator> error =
        model -> {
          Predictions at = model.newPredictor().predict(places, 300);
          return IntStream.range(0, 300)
              .mapToDouble(
                  i ->
                      Math.abs(
                          at.at(i).mean()
                              - truth.applyAsDouble(Arrays.copyOfRange(places, 3 * i, 3 * i + 3))))
              .sum();
        };
    assertThat(error.applyAsDouble(keeping))
        .isLessThan((effect < 1 ? 0.5 : 1.1) * error.applyAsDouble(dropping));
    assertThat(keeping.newPredictor().predict(new double[] {0.5, 0.5, Double.NaN}, 1).status(0))
        .isEqualTo(Status.OK);
  }

  @Test
  void suggestionsKeepToTheValuesThatAnInputHas() {
    double[][] x = Models.uniform(random, 80, 2);
    double[] y = Arrays.stream(x).mapToDouble(Models::waves).toArray();
    IntStream.range(0, x.length)
        .forEach(row -> x[row][1] = row % 2 == 0 ? Gappy.BLANK : 100 + x[row][1]);
    assertThat(LocalGP.fit(x, y, Models.settings("missing-inputs=keep")).suggest(5, Goal.MAP))
        .allMatch(run -> run.location()[1] >= 100);
  }
}
