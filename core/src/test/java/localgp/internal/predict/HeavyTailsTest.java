package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Transform;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the heavy tails of held-out errors do to the noise-free function, and to draws. */
class HeavyTailsTest {
  private static final String SEARCH = "method=nearest size=30 ";

  private final Random random = new Random(1);

  private static Calibration tails(double factor, int freedom) {
    return new Calibration(false, List.of(1.0), List.of(factor), freedom, Double.POSITIVE_INFINITY);
  }

  /** A prediction averages the noise of many rows, so its own error is close to normal. */
  @Test
  void theNoiseFreeFunctionDoesNotInheritTheTailsOfTheNoise() {
    ProcessModel process = Assembled.isotropic(Kernel.MATERN52, 2, 1, 0.1, 1);
    TDistribution noise = new TDistribution(new Well19937c(1), 4);
    int covered = 0;
    for (int trial = 0; trial < 150; trial++) {
      double[][] points = Models.uniform(random, 210, 1);
      double[] truth =
          new DenseProcess(DenseProcess.isotropic(Kernel.MATERN52, 0.1), points, row -> 1e-9)
              .draw(random);
      double[] y =
          Arrays.stream(truth, 0, 200).map(z -> z + noise.sample() / Math.sqrt(2)).toArray();
      Design design = Design.ofRows(Arrays.copyOf(points, 200), y);
      Predictions found =
          Assembled.predict(
              Assembled.model(
                  design, process, 30, false, tails(1, 4), SEARCH + "latent=true level=0.5"),
              Arrays.copyOfRange(points, 200, 210));
      for (int i = 0; i < 10; i++) {
        covered +=
            found.at(i).lower() < truth[200 + i] && truth[200 + i] < found.at(i).upper() ? 1 : 0;
      }
    }
    assertThat(covered / 1500.0).isCloseTo(0.5, within(0.045));
  }

  @Test
  void withoutNoiseTheTailsAreTheFunctionsOwn() {
    Design design = Models.design(Models.uniform(random, 20, 2), Models::waves);
    ProcessModel exact = Assembled.isotropic(Kernel.MATERN32, 2, 2, 0.2, 1e-9);
    Emulator model = Assembled.model(design, exact, 30, false, tails(1, 3), SEARCH + "latent=true");

    assertThat(Assembled.predict(model, new double[] {0.5, 0.5}).at(0).freedom()).isEqualTo(3);
  }

  /** Far from the rows, the logarithm has the mean 0 and the given variance. */
  @ParameterizedTest
  @CsvSource({"0.25, 3", "1, 3", "1.5, 4"})
  void underALogarithmTheDrawsAverageToThePrediction(double variance, int freedom) {
    ProcessModel process =
        Assembled.isotropic(Kernel.EXPONENTIAL, 1, 1, 1, 1e6).with(Warp.NONE.with(Transform.LOG));
    Design design = Models.design(Models.uniform(random, 5, 1), x -> 1);
    Calibration calibration = tails(variance / (1e6 + 1), freedom);
    Emulator model = Assembled.model(design, process, 5, false, calibration, SEARCH + "draws=1000");
    Predictions found = Assembled.predict(model, Models.uniform(random, 300, 1));
    double[] draws =
        IntStream.range(0, 300).mapToObj(found::draws).flatMapToDouble(Arrays::stream).toArray();

    assertThat(found.at(0).mean()).isCloseTo(Math.exp(variance / 2), within(1e-4));
    assertThat(Arrays.stream(draws).average().orElseThrow() / Math.exp(variance / 2))
        .isCloseTo(1, within(0.02));
    double upper = found.at(0).upper();
    assertThat(Arrays.stream(draws).filter(draw -> draw > upper).count() / 3e5)
        .isCloseTo(0.025, within(0.001));
  }
}
