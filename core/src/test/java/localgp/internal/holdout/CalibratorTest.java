package localgp.internal.holdout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.distribution.Scores;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The data is a rough process with loud noise; the models are told otherwise. */
class CalibratorTest {
  private static final String WRONG = "kernel=gaussian theta=0.02 nugget=0.01 ";
  private static final Random RANDOM = new Random(1);
  private static final double[][] POINTS = Models.uniform(RANDOM, 3_000, 2);
  private static final double[] Y =
      new DenseProcess(DenseProcess.isotropic(Kernel.EXPONENTIAL, 0.2), POINTS, row -> 0.1)
          .draw(RANDOM);
  private final Design train = Design.ofRows(Arrays.copyOf(POINTS, 1_500), Arrays.copyOf(Y, 1_500));

  private static double coverage(Emulator model) {
    Predictions at =
        model
            .newPredictor()
            .predict(
                Arrays.stream(POINTS, 1_500, 3_000).flatMapToDouble(Arrays::stream).toArray(),
                1_500);
    Scores scores = new Scores(0.95);
    IntStream.range(0, 1_500).forEach(i -> scores.add(Y[1_500 + i], at.at(i)));
    return scores.coverage();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "size=30",
        "method=patch",
        "method=nearest size=250",
        "size=20 local-mle=isotropic process-variance=global"
      })
  void aWrongModelGetsHonestIntervalsByEveryMethod(String options) {
    assertThat(coverage(Models.fit(train, WRONG + options))).isBetween(0.925, 0.975);
  }

  @Test
  void withoutCalibrationItWouldNot() {
    assertThat(coverage(Models.fit(train, WRONG + "size=30 process-variance=1"))).isLessThan(0.6);
  }

  @Test
  void crossValidationDoesNotScoreTheErrorsThatSetTheCalibration() {
    Set<Double> coverages = new HashSet<>();
    for (int first = 0; first < 1_500; first += 300) {
      Emulator model =
          Models.fit(
              train.select(IntStream.range(first, first + 300).toArray()), WRONG + "size=20");
      coverages.add(
          new CrossValidation(model, Fitter.calibratorOf(model), new int[0])
              .score(model, 0, 300, done -> {})
              .coverage());
    }
    // Scored on those very errors, each would be 286 of 300.
    assertThat(coverages).hasSizeGreaterThan(2).allMatch(coverage -> coverage > 0.9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"size=30", "method=patch"})
  void aGroupIsLeftOutWhole(String method) {
    int[] labels = IntStream.range(0, 1_500).map(row -> (int) (5 * POINTS[row][0])).toArray();
    Emulator model =
        Models.fit(
            train,
            "kernel=exponential theta=0.04 nugget=0.1 process-variance=1 mean=zero " + method);
    Scores ours =
        new CrossValidation(model, Fitter.calibratorOf(model), labels)
            .score(model, 0, 1_500, done -> {});
    double squares = 0;
    for (int group = 0; group < 5; group++) {
      int own = group;
      int[] others = IntStream.range(0, 1_500).filter(row -> labels[row] != own).toArray();
      DenseProcess dense =
          new DenseProcess(
              DenseProcess.isotropic(Kernel.EXPONENTIAL, 0.2),
              Arrays.stream(others).mapToObj(row -> POINTS[row]).toArray(double[][]::new),
              row -> 0.1);
      double[] whitened = dense.whiten(Arrays.stream(others).mapToDouble(row -> Y[row]).toArray());
      squares +=
          IntStream.range(0, 1_500)
              .filter(row -> labels[row] == own)
              .mapToDouble(row -> Math.pow(Y[row] - dense.predict(whitened, POINTS[row])[0], 2))
              .sum();
    }
    assertThat(ours.rmse()).isCloseTo(Math.sqrt(squares / 1_500), withinPercentage(4));
  }
}
