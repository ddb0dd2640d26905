package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.DenseProcess;
import localgp.DirectSolve;
import localgp.Models;
import localgp.PointLayout;
import localgp.Pointwise;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.patch.Cells;
import localgp.internal.search.SummedReduction;
import localgp.settings.Kernel;
import localgp.settings.Method;
import localgp.settings.Status;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatchesTest {
  private static final String GIVEN =
      "method=patch kernel=matern32 theta=0.05 nugget=1e-3 process-variance=local mean=zero size=60 ";
  private final Random random = new Random(1);

  /** A square with a large round gap in its middle. */
  private final double[][] points =
      Arrays.stream(Models.uniform(random, 2_500, 2))
          .filter(x -> Math.hypot(x[0] - 0.5, x[1] - 0.5) > 0.2)
          .toArray(double[][]::new);

  private final Design design =
      Models.design(points, x -> Math.sin(9 * x[0] * x[1]) + 0.03 * random.nextGaussian());

  private static String describe(Predictions predictions, int i) {
    return predictions.at(i).mean()
        + " "
        + predictions.at(i).variance()
        + " "
        + predictions.status(i);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adapt=off", "adapt=on"})
  void aPredictionHasTheSameBitsInAnyCompany(String adapt) {
    double[] flat = random.doubles(2 * 3_000, -0.5, 1.5).toArray();
    flat[10] = Double.NaN;
    Predictions together = Models.fit(design, GIVEN + adapt).newPredictor().predict(flat, 3_000);
    Emulator other = Models.fit(design, GIVEN + adapt);
    List<String> alone =
        IntStream.range(0, 3_000)
            .parallel()
            .mapToObj(
                i ->
                    describe(
                        other.newPredictor().predict(Arrays.copyOfRange(flat, 2 * i, 2 * i + 2), 1),
                        0))
            .toList();
    assertThat(alone)
        .isEqualTo(IntStream.range(0, 3_000).mapToObj(i -> describe(together, i)).toList());
    assertThat(together.status(5)).isEqualTo(Status.MISSING_INPUT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adapt=off", "adapt=on"})
  void theMeanAndTheVarianceHaveNoSeams(String adapt) {
    Predictor predictor = Models.fit(design, GIVEN + adapt).newPredictor();
    // A jump would not shrink with the step.
    double[] coarse = largestSteps(predictor, 20_000);
    double[] fine = largestSteps(predictor, 200_000);
    assertThat(fine[0]).isLessThan(coarse[0] / 8);
    assertThat(fine[1]).isLessThan(coarse[1] / 8);
  }

  private static double[] largestSteps(Predictor predictor, int count) {
    double[] flat = new double[2 * count];
    Arrays.setAll(flat, i -> -0.2 + (i % 2 == 0 ? 1.4 : 1.3) * (i >> 1) / count);
    Predictions line = predictor.predict(flat, count);
    double[] means = IntStream.range(0, count).mapToDouble(i -> line.at(i).mean()).toArray();
    double[] variances =
        IntStream.range(0, count).mapToDouble(i -> line.at(i).variance()).toArray();
    return Stream.of(means, variances)
        .mapToDouble(
            v ->
                IntStream.range(1, count)
                    .mapToDouble(i -> Math.abs(v[i] - v[i - 1]))
                    .max()
                    .orElseThrow())
        .toArray();
  }

  @Test
  void comesCloseToTheFullProcessInsideAcrossTheGapAndOutside() {
    DenseProcess full =
        new DenseProcess(
            DenseProcess.isotropic(Kernel.MATERN32, Math.sqrt(0.05)), points, row -> 1e-3);
    double[] whitened = full.whiten(design.response());
    Pointwise ours =
        new Pointwise(Models.fit(design, GIVEN + "process-variance=1 size=160 latent=true"));
    for (double[] x :
        new double[][] {
          {0.1, 0.2}, {0.83, 0.6}, {0.5, 0.5}, {0.4, 0.55}, {1.1, 0.5}, {-0.1, -0.1}, {9, 9}
        }) {
      ours.predict(x);
      double[] best = full.predict(whitened, x);
      assertThat(ours.variance() / best[1]).isBetween(1 - 1e-9, 1.15);
      assertThat(ours.mean()).isCloseTo(best[0], within(0.4 * Math.sqrt(best[1])));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"adapt=off", "adapt=on process-variance=1"})
  void aLeftOutRowOwesNothingToItsOwnResponse(String adapt) {
    Predictions before =
        Models.fit(design, GIVEN + adapt).newPredictor().predictLeavingOut(new int[] {17, 18});
    design.response()[17] += 50;
    Predictions after =
        Models.fit(design, GIVEN + adapt).newPredictor().predictLeavingOut(new int[] {17, 18});
    assertThat(after.at(0).mean()).isCloseTo(before.at(0).mean(), within(1e-8));
    assertThat(after.at(0).variance()).isCloseTo(before.at(0).variance(), withinPercentage(1e-4));
  }

  @Test
  void leavingARowOutOfOneExactProcessEqualsRemovingIt() {
    Pointwise with =
        new Pointwise(Models.fit(design.select(IntStream.range(0, 50).toArray()), GIVEN));
    Pointwise without =
        new Pointwise(Models.fit(design.select(IntStream.range(0, 49).toArray()), GIVEN));
    with.predictLeavingOut(49);
    without.predict(points[49]);
    assertThat(with.mean()).isCloseTo(without.mean(), within(1e-10));
    assertThat(with.variance()).isCloseTo(without.variance(), withinPercentage(1e-7));
  }

  @Test
  void anAdaptedPatchLearnsItsOwnDirection() {
    // Waves run one way in the west, and across that in the east.
    Design turning =
        Models.design(
            Models.uniform(random, 3_000, 2),
            x -> Math.sin(40 * (x[0] < 0.5 ? x[0] : x[1])) + 0.02 * random.nextGaussian());
    Emulator model = Models.fit(turning, "method=patch season=none");
    Pointwise ours = new Pointwise(model);
    assertThat(model.parameters().patches().adapted()).isTrue();
    ours.predict(new double[] {0.2, 0.5});
    double west = ours.theta()[0] / ours.theta()[1];
    ours.predict(new double[] {0.8, 0.5});
    assertThat(ours.theta()[0] / ours.theta()[1]).isGreaterThan(5 * west);
  }

  @Property(tries = 40, seed = "1")
  void cellsHoldEveryPointOnceAndTheirWeightsSumToOne(
      @ForAll long seed,
      @ForAll PointLayout layout,
      @ForAll @IntRange(min = 1, max = 6) int inputs) {
    Random draws = new Random(seed);
    double[][] rows = layout.points(draws, 1 + draws.nextInt(900), inputs);
    Emulator model = Models.fit(Models.design(rows, Models::waves), GIVEN + "nugget=0 size=20");
    Cells cells = model.cells().orElseThrow();
    assertThat(
            IntStream.range(0, cells.count())
                .flatMap(cell -> Arrays.stream(cells.members(cell)))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(0, rows.length).toArray());
    for (double[] x : layout.points(draws, 20, inputs)) {
      double[] sum = {0};
      cells.blender().blend(model.embed(x), 0, (cell, weight) -> sum[0] += weight);
      assertThat(sum[0]).isCloseTo(1, within(1e-12));
      assertThat(model.newPredictor().predict(x, 1).at(0).variance()).isFinite().isNotNegative();
    }
  }

  @Example
  void eachRowLowersTheSummedRelativeVarianceMost() {
    Design small = design.select(IntStream.range(0, 40).toArray());
    Emulator model = Models.fit(small, GIVEN);
    DirectSolve direct = new DirectSolve(small, Kernel.MATERN32, 2, List.of(0.05, 0.05), 1e-3);
    double[][] targets = Models.uniform(random, 4, 2);
    int[] chosen =
        Arrays.stream(
                new SummedReduction(model.index().space(), 8, 4)
                    .select(
                        IntStream.range(0, 40).toArray(),
                        0,
                        Arrays.stream(targets).map(model::embed).toArray(double[][]::new),
                        0))
            .map(model.index()::row)
            .toArray();
    for (int j = 1; j <= 8; j++) {
      int[] before = Arrays.copyOf(chosen, j - 1);
      ToDoubleFunction<Integer> left =
          row ->
              Arrays.stream(targets)
                  .mapToDouble(
                      x ->
                          direct.variance(
                                  IntStream.concat(Arrays.stream(before), IntStream.of(row))
                                      .toArray(),
                                  x)
                              / (before.length == 0 ? 1 : direct.variance(before, x)))
                  .sum();
      assertThat(
              IntStream.range(0, 40)
                  .filter(row -> Arrays.stream(before).noneMatch(r -> r == row))
                  .boxed()
                  .min(Comparator.comparingDouble(left)))
          .hasValue(chosen[j - 1]);
    }
  }

  @Test
  void aSavedModelRunsWithEitherMethodCalibrated() {
    Emulator patched = Models.fit(design, "");
    Emulator searching = Fitter.open(design, patched.parameters(), Models.settings("size=40"));
    Emulator back =
        Fitter.open(
            design, Models.fit(design, "size=40").parameters(), Models.settings("method=patch"));
    assertThat(List.of(patched.method(), searching.method(), back.method()))
        .containsExactly(Method.PATCH, Method.MAX_DISTANCE, Method.PATCH);
    assertThat(List.of(patched, searching, back)).allMatch(model -> model.calibration().measured());
  }
}
