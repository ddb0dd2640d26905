package localgp.internal.frozen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import localgp.LocalGP;
import localgp.Models;
import localgp.settings.Kernel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run that gives theta keeps its numbers. These were printed by release 0.1.0. */
class GivenThetaFitTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "theta=0.3 | GAUSSIAN | 0.002064367499061853 | 1.8420181836113199 | 1.9265966934623684 | 0.3329905444425992",
        "theta=0.3,2,0.5 mean=linear size=40 | GAUSSIAN | 5.026684685532984E-5 | 1.840414789497696 | 1.900435051907889 | 8.465307991665712",
        "theta=0.5 kernel=power-exponential size=30 latent=true | POWER_EXPONENTIAL | 4.7968213896979004E-4 | 1.8432664123051792 | 1.8643009192409525 | 1.1353851040697558",
        "theta=1 nugget=0.01 process-variance=global level=0.8 size=30 | MATERN32 | 0.01 | 1.8575248889903841 | 1.9557406406403444 | 0.507866341940156",
        "theta=1 process-variance=2 size=30 | MATERN32 | 0.0014972330052490865 | 1.8522584063932837 | 2.009118284966495 | 0.2484728930249141",
        "theta=1 kernel=matern52 process-variance=local size=30 local-mle=separable | MATERN52 | 3.510194792893498E-4 | 1.8371004250156273 | 1.8985451545422811 | 0.09958810474607539"
      })
  void givesTheReleasedNumbers(
      String options, Kernel kernel, double nugget, double mean, double upper, double farVariance) {
    Random random = new Random(1);
    double[][] x = Models.uniform(random, 1_200, 3);
    double[] y =
        Arrays.stream(x)
            .mapToDouble(p -> Math.sin(7 * p[0] * p[1]) + p[2] + 0.1 * p[0] * random.nextGaussian())
            .toArray();
    LocalGP model = LocalGP.fit(x, y, Models.settings(options));
    assertThat(model.kernel()).isEqualTo(kernel);
    assertThat(model.nugget()).isCloseTo(nugget, withinPercentage(1e-7));
    assertThat(model.predict(0.3, 0.6, 0.9).mean()).isCloseTo(mean, withinPercentage(1e-7));
    assertThat(model.predict(0.3, 0.6, 0.9).upper()).isCloseTo(upper, withinPercentage(1e-5));
    assertThat(model.predict(1.2, 0.5, -0.2).variance())
        .isCloseTo(farVariance, withinPercentage(1e-3));
  }
}
