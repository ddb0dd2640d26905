package localgp.internal.holdout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.model.Design;
import localgp.internal.predict.Predictions;
import localgp.settings.Kernel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A smooth field with noise is cut off at zero, as rain is, or at a ceiling. */
class PiledRowsTest {
  private static final int ROWS = 1_500;
  private static final double NOISE = 0.15;
  private static final Random RANDOM = new Random(7);
  private static final double[][] POINTS = Models.uniform(RANDOM, 2 * ROWS, 2);
  private static final double[] FIELD =
      new DenseProcess(DenseProcess.isotropic(Kernel.MATERN52, 0.15), POINTS, row -> 1e-9)
          .draw(RANDOM);
  private static final double CUT = Arrays.stream(FIELD).sorted().toArray()[FIELD.length * 2 / 3];
  private static final double[] EXCESS =
      Arrays.stream(FIELD).map(z -> Math.max(0, z + NOISE * RANDOM.nextGaussian() - CUT)).toArray();

  @ParameterizedTest
  @CsvSource({"1, 2, method=patch", "1, 1, size=40", "-1, 1, method=patch"})
  void theBoundGetsItsProbabilityAndTheOtherRowsTheirCoverage(int sign, int power, String options) {
    double[] y =
        Arrays.stream(EXCESS).map(excess -> sign * Math.pow(excess, power) + 0.0).toArray();
    Predictions at =
        Models.fit(Design.ofRows(Arrays.copyOf(POINTS, ROWS), Arrays.copyOf(y, ROWS)), options)
            .newPredictor()
            .predict(
                Arrays.stream(POINTS, ROWS, 2 * ROWS).flatMapToDouble(Arrays::stream).toArray(),
                ROWS);
    IntToDoubleFunction offBound =
        i -> sign > 0 ? at.at(i).probabilityAbove(0) : 1 - at.at(i).probabilityAbove(-1e-12);
    IntToDoubleFunction held =
        i -> at.at(i).lower() <= y[ROWS + i] && y[ROWS + i] <= at.at(i).upper() ? 1 : 0;
    IntToDoubleFunction depth = i -> (CUT - FIELD[ROWS + i]) / NOISE;

    assertThat(mean(i -> depth.applyAsDouble(i) > 4, offBound)).isLessThan(0.04);
    assertThat(mean(i -> true, offBound))
        .isCloseTo(mean(i -> true, i -> y[ROWS + i] == 0 ? 0 : 1), within(0.06));
    assertThat(mean(i -> depth.applyAsDouble(i) < 2, held)).isGreaterThan(0.88);
  }

  private static double mean(IntPredicate where, IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).filter(where).mapToDouble(value).average().orElseThrow();
  }
}
