package localgp.internal.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.LocalGP;
import localgp.Prediction;
import localgp.internal.fit.Fitter;
import localgp.internal.input.InputMap;
import localgp.internal.input.LineLabel;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Settings;
import localgp.settings.Status;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpdateTest {
  private static final Settings GIVEN =
      Settings.defaults()
          .with(Map.of("kernel", "matern32", "theta", "0.1", "nugget", "0.01", "mean", "zero"))
          .with("process-variance", "1");

  private static final Settings QUICK =
      Settings.defaults()
          .with(Map.of("kernel", "matern52", "second-kernel", "off", "linear-map", "off"));

  /** Noisy rows whose first input lies between two values. */
  private static Design rows(int count, int inputs, double from, double to, long seed) {
    Random random = new Random(seed);
    double[][] x = new double[count][];
    Arrays.setAll(x, row -> random.doubles(inputs).toArray());
    double[] y = new double[count];
    for (int row = 0; row < count; row++) {
      x[row][0] = from + (to - from) * x[row][0];
      y[row] = truth(x[row]) + 0.05 * random.nextGaussian();
    }
    return Design.ofRows(x, y);
  }

  private static double truth(double[] x) {
    return Math.sin(5 * x[0]) + Arrays.stream(x).skip(1).map(value -> Math.cos(4 * value)).sum();
  }

  private static Emulator updated(Emulator model, Design rows) {
    Update update = Update.of(model, rows);
    // It goes through its saved form.
    Parameters saved = Parameters.load(update.parameters().save(), rows.inputs());
    return Fitter.open(update.design(), saved, model.settings());
  }

  /** Each row's mean and variance in turn. */
  private static double[] predicted(Emulator model, Design at) {
    int width = at.inputs();
    double[] flat = new double[at.rows() * width];
    Arrays.setAll(flat, i -> at.column(i % width)[i / width]);
    Predictions all = model.newPredictor().predict(flat, at.rows());
    return IntStream.range(0, 2 * at.rows())
        .mapToDouble(i -> i % 2 == 0 ? all.at(i / 2).mean() : all.at(i / 2).variance())
        .toArray();
  }

  private static double error(Emulator model, Design at) {
    double[] all = predicted(model, at);
    return Math.sqrt(
        IntStream.range(0, at.rows())
            .mapToDouble(row -> Math.pow(all[2 * row] - at.response()[row], 2))
            .average()
            .orElseThrow());
  }

  @Property(tries = 10, seed = "1")
  void underGivenParametersItIsTheModelOfAllTheRows(
      @ForAll @IntRange(min = 1, max = 300) int old,
      @ForAll @IntRange(min = 1, max = 100) int added,
      @ForAll @IntRange(min = 1, max = 4) int inputs) {
    Design first = rows(old, inputs, 0, 1, 1);
    Design second = rows(added, inputs, 0.5, 1.5, 2);
    Design at = rows(20, inputs, 0, 1.5, 3);

    assertThat(predicted(updated(Fitter.fit(first, GIVEN), second), at))
        .containsExactly(predicted(Fitter.fit(Joined.of(first, second), GIVEN), at), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"2, patch", "4, patch", "2, max-distance"})
  void farPredictionsKeepTheirBitsAndNearOnesUseTheRows(int inputs, String method) {
    Settings settings = QUICK.with("method", method).with("multiscale", "off").with("size", "40");
    Emulator old = Fitter.fit(rows(6_000, inputs, 0, 20, 1), settings);
    Emulator once = updated(old, rows(600, inputs, 19, 21, 2));
    Emulator twice = updated(once, rows(300, inputs, -1, 1, 3));
    Design middle = rows(200, inputs, 8, 12, 4);
    Design beyond = rows(200, inputs, 20, 21, 5);
    Parameters same = twice.parameters();
    Emulator afresh =
        Fitter.open(twice.design(), same.with(same.process().fittedOn(Long.MAX_VALUE)), settings);

    assertThat(predicted(twice, middle)).containsExactly(predicted(old, middle));
    assertThat(predicted(twice, beyond)).containsExactly(predicted(once, beyond));
    assertThat(error(twice, beyond))
        .isLessThan(1.1 * error(afresh, beyond))
        .isLessThan(error(old, beyond) / 2);
  }

  @Test
  void rowsThatItHasAreNotAddedAgain() {
    Design first = rows(200, 2, 0, 1, 1);
    Design second = rows(50, 2, 0, 1, 2);
    Design third = rows(7, 2, 0, 1, 3);
    Emulator model = updated(Fitter.fit(first, GIVEN), second);

    assertThat(Update.of(model, second).check().summary()).contains("none was added");
    assertThat(Update.of(model, Joined.of(second, third)).kept()).hasSize(7).startsWith(50);
    assertThat(Update.of(model, Joined.of(model.design(), third)).kept()).hasSize(7);
  }

  @Test
  void countsThatTieByChanceAreRepeats() {
    Random random = new Random(1);
    double[][] sites =
        IntStream.range(0, 200).mapToObj(i -> new double[] {i % 40}).toArray(double[][]::new);
    Design old = Design.ofRows(sites, random.ints(200, 0, 3).asDoubleStream().toArray());
    Design next =
        Design.ofRows(Arrays.copyOf(sites, 40), random.ints(40, 0, 4).asDoubleStream().toArray());

    assertThat(Novelty.of(old, next)).hasSize(40);
  }

  @Test
  void aSpikeAndACodeAreDiscountedAndLeftOutOfTheScores() {
    Emulator old = Fitter.fit(rows(1_000, 2, 0, 1, 1), QUICK);
    Design next = rows(200, 2, 0, 1, 2);
    next.response()[3] += 4;
    next.response()[9] = -9999;

    Update update = Update.of(old, next);

    assertThat(update.parameters().process().discounted()).containsExactly(1_003, 1_009);
    Design clean = next.select(IntStream.range(0, 200).filter(i -> i != 3 && i != 9).toArray());
    assertThat(update.check().all().rmse()).isCloseTo(error(old, clean), within(1e-12));
    assertThat(update.reasonsToFit()).isEmpty();
  }

  @Test
  void aFitIsDueWhenTheNoiseGrowsOrTheRowsDouble() {
    Emulator old = Fitter.fit(rows(500, 2, 0, 1, 1), QUICK);
    Design noisy = rows(200, 2, 0, 1, 2);
    Random random = new Random(3);
    Arrays.setAll(noisy.response(), row -> noisy.response()[row] + 0.15 * random.nextGaussian());

    assertThat(Update.of(old, noisy).reasonsToFit()).singleElement().asString().contains("narrow");
    assertThat(Update.of(updated(old, rows(300, 2, 0, 1, 4)), rows(200, 2, 0, 1, 5)).reasonsToFit())
        .containsExactly("A new fit is due: the model has 1,000 rows, but was fitted on 500.");
  }

  @Test
  void newLevelsAreToldApart() {
    LocalGP model = LocalGP.fit(sites(0, 1, 2), levels(0, 1, 2), QUICK.with("categories", "x2"));
    assertThat(model.predict(0.5, 4).status()).isEqualTo(Status.EXTRAPOLATED);

    LocalGP more = model.update(sites(3, 4), levels(3, 4)).update(sites(5), levels(5));

    for (int level = 0; level < 6; level++) {
      Prediction at = more.predict(0.5, level);
      assertThat(at.mean()).isCloseTo(ofLevel(0.5, level), within(0.03));
      assertThat(at.status()).isEqualTo(Status.OK);
    }
    assertThat(more.findings()).anyMatch(text -> text.startsWith("Added 60 rows."));
    assertThatThrownBy(() -> model.update(new double[1][3], new double[1]))
        .hasMessageContaining("fitted on 2 columns");
  }

  private static double[][] sites(int... levels) {
    return IntStream.range(0, 60 * levels.length)
        .mapToObj(i -> new double[] {i % 60 / 59.0, levels[i / 60]})
        .toArray(double[][]::new);
  }

  private static double[] levels(int... levels) {
    return Arrays.stream(sites(levels)).mapToDouble(x -> ofLevel(x[0], x[1])).toArray();
  }

  private static double ofLevel(double x, double level) {
    return Math.sin(6 * x + 2 * level);
  }

  @Test
  void newRowsLieOnLinesOfTheirOwn() {
    Design whole = rows(6, 2, 0, 1, 1);
    ProcessModel lined =
        Fitter.fit(whole, GIVEN)
            .parameters()
            .process()
            .withOwnInputs(List.of(new InputMap(List.of(new LineLabel(new int[] {0, 0, 1, 1})))));

    assertThat(Labels.withLines(lined, whole, 4).ownInputs().get(0).encodings())
        .containsExactly(new LineLabel(new int[] {0, 0, 1, 1, 2, 3}));
  }
}
